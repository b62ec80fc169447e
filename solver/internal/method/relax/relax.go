// Package relax encloses the solutions of nonlinear constraints in polytopes.
package relax
