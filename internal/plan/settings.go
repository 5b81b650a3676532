package plan

import (
	"cmp"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ksum/ksum"
	"github.com/ksum/ksum/internal/input/cell"
	"github.com/ksum/ksum/internal/input/jobfile"
	"github.com/ksum/ksum/internal/input/saved"
	"github.com/ksum/ksum/internal/limit"
	"github.com/ksum/ksum/internal/notice"
)

// Settings are a user's choices, as typed. Empty ones take their defaults.
type Settings struct {
	File jobfile.Options

	K, Objective     string
	First, FirstRows []string

	Algorithm, TimeLimit, MemoryLimit string
	Threads                           int
}

// A Request is settings that have been checked.
type Request struct {
	File             jobfile.Options
	Objective        ksum.Objective
	Algorithm        ksum.Algorithm
	First, FirstRows []string

	// From is a plan to start from, and to stay close to among equally good ones. It may lack steps.
	From []Placement
	// KeepsFrom makes that plan the answer, if it is whole and valid. The search then only bounds it.
	KeepsFrom bool
	// keepsWritten does the same for a written plan's own order, unless a better one is proved.
	keepsWritten bool
	// PinnedSteps run first on their machines in a whole shop, in this order, after those of First and FirstRows.
	PinnedSteps []Placement

	TimeLimit   time.Duration // for all machines together; 0 for none
	MemoryLimit int64         // for the file, the search and the plan together
	Threads     int
	// Progress, if not nil, is told how the search for a machine is going.
	Progress func(machine string, scale cell.Scale, progress ksum.Progress)
	// Drafted, if not nil, is given a whole shop's best plan so far, a few times. The search waits for it.
	Drafted func(*Plan)

	count int      // k, if it is a number
	share *big.Rat // k as a share of the jobs, otherwise

	// These are from Read, where there is a previous plan.
	repeats bool // it was made with the same settings, as far as is known
	thawed  bool // its frozen steps may move

	// These are from Recall.
	recalled jobfile.Recalled
	taken    saved.Settings // those of a workbook's that were used
}

// Algorithms lists the names that a user can choose from.
var Algorithms = []string{string(ksum.Auto), string(ksum.FixedK), string(ksum.FixedDue), string(ksum.FixedDuration), string(ksum.EDD), string(ksum.SPT)}

var objectives = map[string]ksum.Objective{"": ksum.Lateness, "lateness": ksum.Lateness, "tardiness": ksum.Tardiness, "late-count": ksum.LateCount}

const (
	defaultK         = "10%"
	defaultTimeLimit = "60s"
)

var (
	percentage = regexp.MustCompile(`^(\d{1,3}(?:\.\d{1,12})?) ?%$`)
	byteSize   = regexp.MustCompile(`^(\d+(?:\.\d+)?) ?(?:([kmgt])(i?)b?|b)?$`)
)

// Request checks the settings.
func (s Settings) Request() (*Request, error) {
	r := &Request{File: s.File, First: s.First, FirstRows: s.FirstRows, Threads: s.Threads, Algorithm: ksum.Algorithm(cmp.Or(strings.ToLower(s.Algorithm), "auto"))}
	var ok bool
	if r.Objective, ok = objectives[strings.ToLower(s.Objective)]; !ok {
		return nil, notice.Setting("objective", s.Objective, "lateness, tardiness or late-count")
	}
	if r.Objective == ksum.LateCount && !r.takesRules() && slices.Contains(Algorithms, string(r.Algorithm)) {
		return nil, refuseLateCount("The algorithm "+string(r.Algorithm)).Use("algorithm", "auto, the default")
	}
	if !slices.Contains(Algorithms, string(r.Algorithm)) {
		return nil, notice.Setting("algorithm", s.Algorithm, "one of "+strings.Join(Algorithms, ", "))
	}
	if !r.parseK(cmp.Or(strings.ToLower(strings.TrimSpace(s.K)), defaultK)) {
		return nil, notice.Setting("k", s.K, "a number of jobs from 1, a share such as 10%, or all")
	}
	if s.Threads < 0 {
		return nil, notice.Setting("threads", strconv.Itoa(s.Threads), "a number of threads, or 0 for all cores")
	}
	var err error
	if r.TimeLimit, err = ParseTimeLimit(s.TimeLimit); err != nil {
		return nil, err
	}
	memory, err := ParseMemoryLimit(s.MemoryLimit)
	if err != nil {
		return nil, err
	}
	r.LimitMemory(memory)
	return r, r.File.Check()
}

// LimitMemory sets the memory limit, for reading as for the search.
func (r *Request) LimitMemory(bytes int64) { r.MemoryLimit, r.File.MemoryLimit = bytes, bytes }

func (r *Request) parseK(text string) bool {
	if text == "all" {
		text = "100%"
	}
	if match := percentage.FindStringSubmatch(text); match != nil {
		r.share, _ = new(big.Rat).SetString(match[1] + "e-2")
		return r.share.Sign() > 0 && r.share.Cmp(big.NewRat(1, 1)) <= 0
	}
	// A number past the range of an int is still above n, and Atoi saturates.
	r.count, _ = strconv.Atoi(text)
	return r.count > 0
}

// k is how many of n jobs count, and whether the request was for more.
func (r *Request) k(n int) (k int, tooMany bool) {
	if r.Objective == ksum.LateCount {
		return n, false
	}
	if r.share == nil {
		return min(r.count, n), r.count > n
	}
	exact := new(big.Rat).Mul(r.share, big.NewRat(int64(n), 1))
	quotient, rest := new(big.Int).DivMod(exact.Num(), exact.Denom(), new(big.Int))
	return int(quotient.Int64()) + rest.Sign(), false
}

// ParseTimeLimit reads a time such as 90s or 5m. A bare number is seconds, and
// 0 is no limit.
func ParseTimeLimit(text string) (time.Duration, error) {
	text = cmp.Or(text, defaultTimeLimit)
	limit, err := time.ParseDuration(strings.Replace(text, "min", "m", 1))
	if err != nil {
		limit, err = time.ParseDuration(text + "s")
	}
	if err != nil || limit < 0 {
		return 0, notice.Setting("time-limit", text, "a time such as 500ms, 30s or 5m, or 0 for no limit")
	}
	return limit, nil
}

// ParseMemoryLimit reads a size such as 512MiB or 4GB. Empty is the default.
func ParseMemoryLimit(text string) (int64, error) {
	if text == "" {
		return limit.DefaultBytes(), nil
	}
	if match := byteSize.FindStringSubmatch(strings.ToLower(text)); match != nil {
		bytes, _ := strconv.ParseFloat(match[1], 64)
		if base := map[string]float64{"": 1000, "i": 1024}[match[3]]; match[2] != "" {
			bytes *= math.Pow(base, float64(1+strings.Index("kmgt", match[2])))
		}
		if bytes >= 1e6 {
			return int64(min(bytes, 1<<60)), nil
		}
	}
	return 0, notice.Setting("memory-limit", text, "a size of 1MB or more, such as 512MiB or 4GiB")
}
