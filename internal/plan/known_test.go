package plan

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ksum/ksum/internal/input/column"
)

func solveText(t *testing.T, text string, s Settings, adjust func(*Request)) (*Request, []*Plan) {
	t.Helper()
	r, err := s.Request()
	if err != nil {
		t.Fatal(err)
	}
	adjust(r)
	book, err := r.Read(t.Context(), []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	plans, err := r.Solve(t.Context(), book)
	if err != nil {
		t.Fatal(err)
	}
	return r, plans
}

func TestAKnownPlanIsKeptOrBettered(t *testing.T) {
	const text = "id,machine,p,d\nA,M,5,20\nB,M,1,1\nC,N,2,9\nD,N,2,9\n"
	worse := []Placement{{Row: 2}, {Row: 3}, {Row: 5}, {Row: 4}}
	inShop := []Placement{{2, "1", "M"}, {5, "1", "N"}, {4, "1", "N"}, {3, "1", "M"}}
	for role, from := range map[column.Role][]Placement{column.None: worse, column.By: worse, column.RunsOn: inShop} {
		s := Settings{K: "all", Objective: "tardiness"}
		s.File.Columns[role] = "machine"
		s.File.Columns[column.None] = ""
		_, kept := solveText(t, text, s, func(r *Request) { r.From, r.KeepsFrom = from, true })
		if got := Placements(kept...); !slices.Equal(got, from) || !strings.Contains(fmt.Sprint(Notices(kept[0].Scope)), "A better one") {
			t.Errorf("role %d: kept %v, want %v with a note", role, got, from)
		}
		_, bettered := solveText(t, text, s, func(r *Request) { r.From = from })
		got := Placements(bettered...)
		place := func(row int) int { return slices.IndexFunc(got, func(p Placement) bool { return p.Row == row }) }
		if bettered[0].Score.Value != 0 || place(5) > place(4) {
			t.Errorf("role %d: got %v, want no delay, and row 5 still before row 4", role, got)
		}
	}
}
