// Package chance makes many small choices from one random number, for the inner loops of annealing.
package chance

import (
	"math"
	"math/bits"
)

// Dice are random bits, used up a few at a time.
type Dice uint64

// Roll is a number of so many bits.
func (d *Dice) Roll(bits uint) int {
	value := int(*d & (1<<bits - 1))
	*d >>= bits
	return value
}

const fineBits = 6

// Within is true for about a share of the rolls.
func (d *Dice) Within(share float64) bool { return d.Roll(fineBits) < int(share*(1<<fineBits)) }

// Streak is 0 half of the time, 1 a quarter of the time, and so on.
func (d *Dice) Streak() int { return bits.TrailingZeros(uint(d.Roll(fineBits) | 1<<fineBits)) }

// Tolerances are evenly spaced draws of −ln u, the Metropolis rule's allowance.
var Tolerances = func() (table [256]float64) {
	for i := range table {
		table[i] = -math.Log((float64(i) + 0.5) / 256)
	}
	return table
}()
