// Package electrical finds the flow of least energy through a matrix A. With
// conductances W and supplies b, the potentials solve (A W Aᵀ) p = b and the
// currents are W Aᵀ p. In a network these are Kirchhoff's and Ohm's laws.
package electrical
