// Package manual has only tests. They run the commands that README.md and docs/*.md show, and
// fail if one does.
//
// A command is a line of an sh block that begins with ksum, curl or "go run ./cmd/ksum". Other
// lines are passed over, as is another program after &&. A page's commands run in turn, in one
// folder, so a command may read what an earlier one wrote. The folder has examples/, and those
// files under their bare names too. export.xlsx stands for any workbook.
//
// A page may show the CSV files that a block reads. The block's first such name gets the first
// that is shown, and so on. A file is shown by:
//   - a csv block since the last heading or block of commands;
//   - a table just before the block, or a text block there with files side by side.
//
// A block that cannot be run has a comment on the line before it:
//
//	<!-- not run: it needs the id of a kept plan -->
//
// A search stops after a few seconds, "ksum serve" has only its flags checked, and curl goes to a
// server that the test starts. Without curl, its commands are skipped.
package manual
