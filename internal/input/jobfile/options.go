package jobfile

import (
	"io/fs"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/table"
)

// Options hold the user's settings as typed. All may be empty.
type Options struct {
	table.Options
	MaxJobs int // a lower limit than the constant, if not 0

	Sheet     string
	HeaderRow int // as the user sees it, from 1; or 0 to find it
	ORLib     int
	Joins     []string

	Columns               [column.Count]string // the name, letter or number chosen for each role
	Where, Unique         []string
	FirstWhere            []string
	SkipBadRows           bool
	Rate, DefaultDuration string

	Weights, Changeover, Changeovers, CurrentFamily string
	Families                                        []string // the columns of families, in place of the one among Columns
	Promise, PromiseRows                            []string

	// These, and the columns of a column.Spec's Shop, have the book planned as a whole shop.
	Machines, MachineTimes, Routing  string
	ChoiceColumns, StepColumns, Form string
	Wait                             string

	Edits Edits

	// Previous names an earlier plan, which the front end opens and gives as Recalled.Previous.
	Previous, Freeze string
	Forget           []string

	// Open fetches the second file that a setting names, or fails with
	// fs.ErrNotExist. The reader opens nothing itself. If nil, only sheets are found.
	Open func(name string) ([]byte, error)

	Unit, DueUnit, Day string
	UnitOf             []string // each as in Arrival=min
	WholeDays          bool
	Decimal, DateOrder string
	Start, Timezone    string
	Hours, Closed      []string
	SkipObservances    bool

	written     *Written
	hasOldWhere bool // the conditions are the previous plan's
	headOnly    bool // the rows are the first of a longer file
}

// Edits are changes to the table of jobs that its file does not have. Rows go by
// their numbers in messages.
type Edits struct {
	// Cells has new texts, by row and then by index into the header. A row past the last is added.
	Cells map[int]map[int]string `json:"cells"`
	Done  []int                  `json:"done"`
}

// Any reports whether anything is changed.
func (e Edits) Any() bool { return len(e.Cells)+len(e.Done) > 0 }

// An Extent is the part of a table that can be edited.
type Extent struct {
	FirstRow int // of the table, under the header
	Columns  int // the file's own, which come before any that are joined
	NextLine int // the least number that an added row can have
}

// FileSettings are the settings that may name a second file. Each front end
// has its own way to fetch one, which it gives as Options.Open.
var FileSettings = []string{"changeovers", "join", "closed", "machines", "machine-times", "routing", "previous"}

// fetch gets a second file from the front end.
func (o *Options) fetch(name string) ([]byte, error) {
	if o.Open == nil {
		return nil, fs.ErrNotExist
	}
	return o.Open(name)
}
