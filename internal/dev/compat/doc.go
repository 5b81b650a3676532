// Package compat holds the tests that keep the promises of docs/compatibility.md.
// They run the built command and import no other package of ksum, so that no
// change to the product can change what they expect.
package compat
