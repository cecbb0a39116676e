// Package design grows transport networks between many places, as a slime mold
// grows tubes between food sources. Such a network is longer than a spanning
// tree, and in return has shorter routes and survives most single breaks.
//
// The model is that of Tero et al. (Science, 2010). A current I₀ runs between
// two places through tubes of conductance thickness/length, and each tube
// follows x′ = f(|q|) − x, with f(q) = q^γ/(1 + q^γ). Where they draw one pair a
// step, this package averages f over all pairs, weighted by their traffic, or
// over a fixed sample. A step takes one factorization and a solve for each place.
//
// [Grow] does it all in one call, a [Mold] goes step by step, and [Sweep]
// compares values of γ and I₀. The same problem and seed give the same network
// on any number of threads. A grown network is a compromise, not a proven optimum.
package design
