package cell

import (
	"reflect"
	"testing"
	"time"

	"github.com/ksum/ksum/internal/calendar"
)

func TestWeekSpellings(t *testing.T) {
	const h = 3600
	for text, want := range map[string]calendar.Week{
		"Mon-Tue 08:00-12:00,13:00-17:00":                {1: {{From: 8 * h, To: 12 * h}, {From: 13 * h, To: 17 * h}}, 2: {{From: 8 * h, To: 12 * h}, {From: 13 * h, To: 17 * h}}},
		"sat, Monday 9am – 5:30pm":                       {1: {{From: 9 * h, To: 17.5 * h}}, 6: {{From: 9 * h, To: 17.5 * h}}},
		"Sat-Sun 22:00-06:00; We 0-24":                   {0: {{From: 22 * h, To: 30 * h}}, 3: {{From: 0, To: 24 * h}}, 6: {{From: 22 * h, To: 30 * h}}},
		"Mo 8.30-12h15 13h-17 Uhr":                       {1: {{From: 8.5 * h, To: 12.25 * h}, {From: 13 * h, To: 17 * h}}},
		"Mo 08:00:00-12:00:00,13:00:00 to 5 p.m.":        {1: {{From: 8 * h, To: 12 * h}, {From: 13 * h, To: 17 * h}}},
		"Mo 9-5; Tu 8:00-5:00; We 9am-5:30":              {1: {{From: 9 * h, To: 17 * h}}, 2: {{From: 8 * h, To: 17 * h}}, 3: {{From: 9 * h, To: 17.5 * h}}},
		"Mo 8-12,1-5; Tu 1-5; We 1-5pm":                  {1: {{From: 8 * h, To: 12 * h}, {From: 13 * h, To: 17 * h}}, 2: {{From: h, To: 5 * h}}, 3: {{From: 13 * h, To: 17 * h}}},
		"Mo 18-6; Tu 06:00-02:00; We 9am-5am; Th 10pm-6": {1: {{From: 18 * h, To: 30 * h}}, 2: {{From: 6 * h, To: 26 * h}}, 3: {{From: 9 * h, To: 29 * h}}, 4: {{From: 22 * h, To: 30 * h}}},
		"Fr 8-11 Sa 06:00-06:00":                         {5: {{From: 8 * h, To: 11 * h}}, 6: {{From: 6 * h, To: 30 * h}}},
	} {
		var got calendar.Week
		if err := AddHours(&got, text); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%q gives %v (%v)", text, got, err)
		}
	}
	for _, text := range []string{"", "Mon-Fri", "Mon 8", "Mon 25:00-26:00", "Moon 8-9", "Mon 8-9 Tue", "8:70-9", "8-", "8.5-17", "13pm-14", "8-8", "09:00-05:00"} {
		if AddHours(new(calendar.Week), text) == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}

func FuzzWeek(f *testing.F) {
	f.Add("Mon-Fri 08:00-12:00,13:00-17:00; Sat 10pm-6am")
	f.Add("weekdays 8-8")
	f.Fuzz(func(t *testing.T, text string) {
		var week calendar.Week
		if AddHours(&week, text) != nil {
			return
		}
		c, err := calendar.New(calendar.Rules{Zone: time.UTC, Week: &week}, 0, 0, 0, 600)
		if err != nil || c.Working(c.Reaches(600)) != 600 {
			t.Errorf("%q cannot hold ten minutes of work: %v", text, err)
		}
	})
}
