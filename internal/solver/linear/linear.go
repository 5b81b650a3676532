// Package linear solves the small symmetric systems of Newton's method.
package linear

import (
	"math"
	"slices"
)

// Triangle allocates the lower half of a square matrix, in one block.
func Triangle(size int) [][]float64 {
	block, rows := make([]float64, size*(size+1)/2), make([][]float64, size)
	for k := range rows {
		rows[k], block = block[:k+1:k+1], block[k+1:]
	}
	return rows
}

// Solve overwrites b with the solution of h·x = b, by Cholesky's method in place.
func Solve(h [][]float64, b []float64) {
	for k, row := range h {
		// Leading zeros of a row stay zero.
		first := slices.IndexFunc(row, func(x float64) bool { return x != 0 })
		first = max(0, min(first, k))
		for l := first; l < k; l++ {
			row[l] = (row[l] - Dot(row[first:l], h[l][first:])) / h[l][l]
		}
		row[k] = math.Sqrt(max(row[k]-Dot(row[:k], row), 1e-12*row[k]))
		b[k] = (b[k] - Dot(row[:k], b)) / row[k]
	}
	for k, row := range slices.Backward(h) {
		b[k] /= row[k]
		for l, x := range row[:k] {
			b[l] -= x * b[k]
		}
	}
}

// Dot multiplies a by the front of b. Four running sums keep the processor busy.
func Dot(a, b []float64) float64 {
	var s0, s1, s2, s3 float64
	b = b[:len(a)]
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		s0, s1, s2, s3 = s0+a[0]*b[0], s1+a[1]*b[1], s2+a[2]*b[2], s3+a[3]*b[3]
	}
	for i, x := range a {
		s0 += x * b[i]
	}
	return s0 + s1 + s2 + s3
}
