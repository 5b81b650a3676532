package plan

import (
	"strings"

	"github.com/spf13/pflag"

	"github.com/ksum/ksum/internal/input/column"
	"github.com/ksum/ksum/internal/input/jobfile"
)

// The command line and the server both name settings by these flags, so the
// page can show the command that gives its result.

// BindK adds the flag for k.
func (s *Settings) BindK(f *pflag.FlagSet) {
	f.StringVarP(&s.K, "k", "k", defaultK, "how many of the worst delays count: a `number`, a share such as 10% (rounded up), or all")
}

// BindProblem adds the other flags that say what to minimise.
func (s *Settings) BindProblem(f *pflag.FlagSet) {
	f.StringVar(&s.Objective, "objective", "lateness", "the `measure` of delay: lateness; tardiness, where an early job counts as 0; or late-count, the number of late jobs, which ignores k")
	f.StringArrayVar(&s.First, "first", nil, "`ids` of jobs that must run first, in this order, such as A,B")
	f.StringArrayVar(&s.FirstRows, "first-row", nil, "`rows` of the file that must run next after those, in this order, such as 7,2-4")
}

// BindPrevious adds the flags that carry a plan from one day to the next.
func (s *Settings) BindPrevious(f *pflag.FlagSet) {
	o := &s.File
	f.StringVar(&o.Previous, "previous", "", "stay close to the plan written to this `file`, and keep its settings, promises, pins and edits")
	f.StringVar(&o.Freeze, "freeze", "", "keep the previous plan as it was for this much working `time`, such as 8h")
	f.StringArrayVar(&o.Forget, "forget", nil, "a `list` of what not to take from the previous plan: "+strings.Join(jobfile.Forgettable, ", "))
	f.StringArrayVar(&o.FirstWhere, "first-where", nil, "run the rows first that meet this `condition`, such as Status=Running; repeatable")
}

// BindAlgorithm adds the flag that chooses the method.
func (s *Settings) BindAlgorithm(f *pflag.FlagSet) {
	f.StringVar(&s.Algorithm, "algorithm", "auto", "`name`: auto, or from the thesis fixed-k, fixed-due, fixed-duration, edd or spt")
}

// BindLimits adds the flags that bound the search.
func (s *Settings) BindLimits(f *pflag.FlagSet) {
	f.StringVar(&s.TimeLimit, "time-limit", defaultTimeLimit, "stop with the best order so far after this `time`; 0 for no limit")
	f.StringVar(&s.MemoryLimit, "memory-limit", "", "stay within this `size`, such as 4GiB (default half of what is available)")
	f.IntVar(&s.Threads, "threads", 0, "use at most this `number` of cores (default all)")
}

// BindFile adds the flags that say how to read the file.
func (s *Settings) BindFile(f *pflag.FlagSet) {
	o := &s.File
	f.StringVar(&o.Sheet, "sheet", "", "`name` or number of the sheet that holds the jobs")
	f.IntVar(&o.HeaderRow, "header-row", 0, "`number` of the row that names the columns, if it is not found")
	for role, spec := range column.Roles() {
		if spec.Flag != "" && !spec.Rule && !spec.Shop {
			f.StringVar(&o.Columns[role], spec.Flag, "", spec.Help)
		}
		if role == column.Rate {
			f.StringVar(&o.Rate, "rate", "", "one `rate` for all quantities, such as 500/h")
		}
	}
	f.StringVar(&o.DefaultDuration, "default-duration", "", "the `time` of a job whose duration is blank, such as 4h")
	f.StringArrayVar(&o.Joins, "join", nil, "`file` or sheet with further columns, matched by the columns that both tables have; repeatable")
	f.StringArrayVar(&o.Where, "where", nil, "keep the rows that meet this `condition`: a column, one of = != < <= > >=, and a value; repeatable")
	f.StringArrayVar(&o.Unique, "unique", nil, "plan rows once that are alike in these `columns`, such as Order,Operation")
	f.BoolVar(&o.SkipBadRows, "skip-bad-rows", false, "leave out the rows with a cell that cannot be read, and list them")
	f.StringVar(&o.Unit, "unit", "", "`unit` of durations written as bare numbers: ms, s, min, h, d, or a length such as 8h")
	f.StringVar(&o.DueUnit, "due-unit", "", "`unit` of due dates written as bare numbers, if not that of the durations")
	f.StringArrayVar(&o.UnitOf, "unit-of", nil, "another `column=unit`, such as Arrival=min, or changeovers=min for that table; repeatable")
	f.BoolVar(&o.WholeDays, "whole-days", false, "read a due date or deadline at midnight as that whole day")
	f.StringVar(&o.Day, "day", "", "the `length` of a day's work, such as 8h, for times written in days (default 24h)")
	f.StringVar(&o.Decimal, "decimal", "", "the decimal `mark`, if the numbers leave it open: point or comma")
	f.StringVar(&o.DateOrder, "date-order", "", "the `order` in dates such as 03/04/2026: dmy, mdy or ymd")
	f.StringVar(&o.Encoding, "encoding", "", "`name` of the text's encoding, if not UTF-8, UTF-16 or Windows-1252")
	f.StringVar(&o.Separator, "separator", "", "the `mark` between cells, if it is misjudged: comma, semicolon, tab, bar, space, spaces or another")
	f.IntVar(&o.ORLib, "orlib", 0, "read an OR-Library wt file with this `number` of jobs")
	f.IntVar(&o.Instance, "instance", 0, "`number` of the instance in that file or in a JSON list, from 1")
}

// BindRules adds the flags for a shop's rules, each after the column that it goes with.
func (s *Settings) BindRules(f *pflag.FlagSet) {
	o := &s.File
	for role, spec := range column.Roles() {
		if role == column.Family {
			f.StringArrayVar(&o.Families, spec.Flag, nil, spec.Help+"; repeatable")
		} else if spec.Rule {
			f.StringVar(&o.Columns[role], spec.Flag, "", spec.Help)
		}
		switch role {
		case column.Weight:
			f.StringVar(&o.Weights, "weights", "", "the weight of each word or code in that column, as a `list` such as High=5,Normal=2,Low=1")
		case column.Deadline:
			f.StringArrayVar(&o.Promise, "promise", nil, "`ids` of jobs whose due dates are deadlines too, or with a date of their own, such as A,B=2027-01-01")
			f.StringArrayVar(&o.PromiseRows, "promise-row", nil, "`rows` of the file whose due dates are deadlines too, or with a date of their own, such as 2-4,7=2027-01-01")
		case column.Changeover:
			f.StringVar(&o.Changeover, "changeover", "", "the `time` that every changeover takes, such as 30min")
			f.StringVar(&o.Changeovers, "changeovers", "", "`file` or sheet of changeovers: a matrix with 'from' down the side, or rows of from, to and time")
			f.StringVar(&o.CurrentFamily, "current-family", "", "`name` of the family that the machine is set up for, or a list such as Lathe=Steel,Mill=Brass (default whichever runs first)")
		}
	}
}

// BindShop adds the flags that have a book planned as a whole shop.
func (s *Settings) BindShop(f *pflag.FlagSet) {
	o := &s.File
	for role, spec := range column.Roles() {
		if spec.Shop {
			f.StringVar(&o.Columns[role], spec.Flag, "", spec.Help)
		}
		switch role {
		case column.RunsOn:
			f.StringVar(&o.Machines, "machines", "", "the `machines`: a number, a list such as Lathe=3,Plating=unlimited, or a file or sheet with a row for each")
			f.StringVar(&o.MachineTimes, "machine-times", "", "`file` or sheet whose matching rows are a step's alternatives, each with its machine and time")
			f.StringVar(&o.ChoiceColumns, "choice-columns", "", "`columns` of times, one for each machine, such as Old,New")
		case column.Step:
			f.StringVar(&o.Routing, "routing", "", "`file` or sheet whose matching rows are an order's steps")
			f.StringVar(&o.StepColumns, "step-columns", "", "`columns` of times, one for each work centre in running order, such as Print,Cut")
			f.StringVar(&o.Form, "form", "", "read a benchmark's text `form`: jobshop or flexible")
		case column.Wait:
			f.StringVar(&o.Wait, "wait", "", "the least `time` from every step's end to the next one's start, such as 4h")
		}
	}
}

// BindCalendar adds the flags that say when the machine runs.
func (s *Settings) BindCalendar(f *pflag.FlagSet) {
	o := &s.File
	f.StringVar(&o.Start, "start", "", "`date` and time at which the machine is free (default now)")
	f.StringArrayVar(&o.Hours, "hours", nil, "working `hours`, such as 'Mon-Fri 08:00-12:00,13:00-17:00', or a date with extra ones; repeatable (default always)")
	f.StringArrayVar(&o.Closed, "closed", nil, "closed `dates`, such as 2026-12-24..2026-12-26,2027-01-01, or an .ics file; repeatable")
	f.BoolVar(&o.SkipObservances, "skip-observances", false, "work through the events that an .ics file marks as observances or as free time")
	f.StringVar(&o.Timezone, "timezone", "", "time `zone`, such as Europe/Berlin (default this computer's)")
}
