// Package theory computes the constants, regimes and step bounds of Becker,
// Bonifaci, Karrenbauer, Kolev and Mehlhorn, "Two Results on Slime Mold
// Computations", for a given problem and start.
//
// [Analyze] gives the constants, and from them the step sizes that the paper
// proves safe. [Bounds.Settings] runs the mold at those sizes, and
// [Bounds.Run] counts the steps that it really needs. [MinCut] is the C⋆ of the
// Lyapunov function cᵀx/C⋆, and [LeastSteps] is the paper's lower bound.
//
// Some constants are hard to compute. They are known for incidence matrices and
// enumerated in exact arithmetic on small instances. Elsewhere a [Value] is a
// bound that errs on the safe side, and says so.
package theory
