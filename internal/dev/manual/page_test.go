package manual

import (
	"encoding/csv"
	"reflect"
	"regexp"
	"strings"
	"testing"
)

// A block is the commands of one sh block, and the files that the page shows for them.
type block struct {
	commands []command
	files    []string
}

type command struct {
	line int
	text string
}

var (
	ours      = regexp.MustCompile(`^(ksum|curl) `)
	tableRule = regexp.MustCompile(`^[-:| ]+$`)
	gutter    = regexp.MustCompile(`\S {3,}`)
)

func blocksOf(page string) (blocks []block) {
	lines := strings.Split(page, "\n")
	var shown, justBefore []string // files
	isSkipped := false
	for i := 0; i < len(lines); i++ {
		line, from := strings.TrimSpace(lines[i]), i
		if line == "" {
			continue
		}
		var files []string
		switch language, isFence := strings.CutPrefix(line, "```"); {
		case isFence:
			i = lastOf(lines, from, func(line string) bool { return line != "```" }) + 1
			body := lines[from+1 : i]
			switch {
			case language == "csv":
				shown = append(shown, sideBySide(body)...)
			case language == "text" && len(body) > 0 && strings.Contains(body[0], ","):
				files = sideBySide(body)
			case language == "sh" && !isSkipped:
				blocks, shown = append(blocks, block{commandsOf(body, from+2), append(shown, justBefore...)}), nil
			}
		case strings.HasPrefix(line, "|"):
			i = lastOf(lines, from, func(line string) bool { return strings.HasPrefix(line, "|") })
			files = []string{csvOf(lines[from : i+1])}
		case strings.HasPrefix(line, "#"):
			shown = nil
		}
		justBefore, isSkipped = files, strings.HasPrefix(line, "<!-- not run")
	}
	return blocks
}

// lastOf finds the end of the run of lines that belong with an earlier one.
func lastOf(lines []string, at int, belongs func(line string) bool) int {
	for at+1 < len(lines) && belongs(strings.TrimSpace(lines[at+1])) {
		at++
	}
	return at
}

func commandsOf(lines []string, firstLine int) (commands []command) {
	for i := 0; i < len(lines); i++ {
		number, text := firstLine+i, lines[i]
		for strings.HasSuffix(text, `\`) && i+1 < len(lines) {
			i++
			text = strings.TrimSuffix(text, `\`) + lines[i]
		}
		for part := range strings.SplitSeq(strings.ReplaceAll(text, "go run ./cmd/ksum", "ksum"), " && ") {
			if part = strings.TrimPrefix(strings.TrimSpace(part), "./"); ours.MatchString(part) {
				commands = append(commands, command{number, part})
			}
		}
	}
	return commands
}

// sideBySide cuts a block wherever its first line has a wide gap.
func sideBySide(lines []string) (files []string) {
	from := 0
	for _, gap := range append(gutter.FindAllStringIndex(lines[0], -1), nil) {
		var file strings.Builder
		for _, line := range lines {
			if gap != nil {
				line = line[:min(len(line), gap[1])]
			}
			file.WriteString(strings.TrimSpace(line[min(len(line), from):]) + "\n")
		}
		files = append(files, file.String())
		if gap != nil {
			from = gap[1]
		}
	}
	return files
}

func csvOf(table []string) string {
	var text strings.Builder
	out := csv.NewWriter(&text)
	for _, line := range table {
		if tableRule.MatchString(line) {
			continue
		}
		cells := strings.Split(strings.Trim(strings.TrimSpace(line), "|"), "|")
		for i := range cells {
			cells[i] = strings.Trim(cells[i], " `")
		}
		_ = out.Write(cells) // a builder takes everything
	}
	out.Flush()
	return text.String()
}

func TestAPageGivesItsCommandsAndFiles(t *testing.T) {
	page := strings.ReplaceAll(`~csv
of,another,section
~
# Heading
~csv
a,b
~
Then:

| c | d |
|---|--:|
| 1 | |

~sh
go test ./...
go run ./cmd/ksum solve \
  a.csv && cbc model.lp
~
<!-- not run: it is broken -->
~sh
ksum broken
~
~text
e,f   g,h
      1,2
~
~sh
curl x
~`, "~", "```")
	want := []block{
		{[]command{{16, "ksum solve   a.csv"}}, []string{"a,b\n", "c,d\n1,\n"}},
		{[]command{{28, "curl x"}}, []string{"e,f\n\n", "g,h\n1,2\n"}},
	}
	if got := blocksOf(page); !reflect.DeepEqual(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}
