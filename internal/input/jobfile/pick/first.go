package pick

import (
	"errors"
	"slices"
	"strings"

	"github.com/ksum/ksum/internal/input/jobfile/ledger"
	"github.com/ksum/ksum/internal/notice"
)

// errNoneLeft ends a search for rows of which there need not be any.
var errNoneLeft = errors.New("no row meets the conditions")

// findLeading lists the planned rows that meet the conditions of --first-where.
func (s *picker) findLeading() error {
	if len(s.set.FirstWhere) == 0 {
		return nil
	}
	search := *s
	search.set.Where, search.Ledger, search.Compared, search.mayFindNone = s.set.FirstWhere, ledger.Ledger{}, slices.Clone(s.Compared), true
	search.set.MayLack = true
	err := search.filter()
	if errors.Is(err, errNoneLeft) {
		s.log.Add(&notice.Notice{Text: "No job meets " + notice.List(s.set.FirstWhere) + ", so none runs first for that.", Flag: "first-where"})
		return nil
	}
	if n, ok := errors.AsType[*notice.Notice](err); ok && n.Flag == "where" {
		n.Flag, n.Hint = "first-where", strings.Replace(n.Hint, "--where", "--first-where", 1)
	}
	s.Leading = search.Planned
	return err
}
