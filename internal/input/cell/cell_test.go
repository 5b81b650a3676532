package cell

import (
	"math/big"
	"strings"
	"testing"
	"time"
)

func withMark(mark byte) func(string) (Decimal, error) {
	return func(text string) (Decimal, error) { return Number(text, func(Numeral) byte { return mark }) }
}

func TestNumbers(t *testing.T) {
	for _, c := range []struct {
		text string
		mark byte
		want string
	}{
		{"12", 0, "12"}, {"1 200", 0, "1200"}, {"1'200", 0, "1200"}, {"(3)", 0, "-3"}, {"3-", 0, "-3"}, {"−4", 0, "-4"}, {"１２", 0, "12"},
		{"1.234,5", ',', "1234.5"}, {"1,234.5", '.', "1234.5"}, {"12,34,567", '.', "1234567"}, {"1,5e2", ',', "150"}, {".5", '.', "0.5"},
		{"22.687999999999999", '.', "22.688"}, {"123456789012345678", 0, "123456789012345678"}, {"1e-30", 0, "0"},
		{"1,234", 0, ErrWhichMark.Error()}, {"1e30", 0, ErrTooLarge.Error()},
		{"1,23,4", '.', ErrNotNumber.Error()}, {"", 0, ErrNotNumber.Error()}, {"2h", 0, ErrNotNumber.Error()},
	} {
		number, err := withMark(c.mark)(c.text)
		got := number.String()
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%q gives %s, want %s", c.text, got, c.want)
		}
	}
}

func TestDurations(t *testing.T) {
	seconds := NewScaler(1, 1)
	for text, want := range map[string]int64{
		"2h30m": 9000, "45 min": 2700, "1:45": 6300, "1:45:10": 6310, "1h30": 5400, "PT2H30M": 9000, "P1DT1H": 90000,
		"1.5 Std.": 5400, "2 days, 3 hours": 183600, "-20s": -20, "3小时": 10800,
		"3 hrs?": 10800, "18:30 min": 1110, "1 02:30:00": 95400, "1.02:30:00": 95400, "1 day, 2:30:00": 95400, "0:45:36.000000": 2736,
	} {
		if got, err := Duration(text, withMark('.')); err != nil || seconds.Ticks(got) != want {
			t.Errorf("%q gives %d s (%v), want %d", text, seconds.Ticks(got), err, want)
		}
	}
	for _, text := range []string{"", "5", "soon", "P1M", "30m2h", "1:75", "2 weeks", "1h-5m", "1:30.5", "1:2:3:4", "1 02:30", "?"} {
		if got, err := Duration(text, withMark('.')); err == nil {
			t.Errorf("%q is read as %v", text, got)
		}
	}
}

func TestUnits(t *testing.T) {
	for text, want := range map[string]int32{"h": Hour, "Minutes": Minute, "8h": 8 * Hour, "7.5h": 27000, "8": 0, "0s": 0, "-1h": 0, "400d": 0} {
		if got, ok := ParseUnit(text); got != want || ok != (want != 0) {
			t.Errorf("%q gives %d, want %d", text, got, want)
		}
	}
}

func TestDates(t *testing.T) {
	const refused = ""
	for text, want := range map[string]string{
		"2026-10-05": "2026-10-05 00:00:00", "20261005": "2026-10-05 00:00:00", "5.10.26": "2026-10-05 00:00:00",
		"Mon, October 5th, 2026": "2026-10-05 00:00:00", "mar 5 de octubre de 2026": "2026-10-05 00:00:00", "2026年10月5日": "2026-10-05 00:00:00",
		"2026-10-05T14:30:15.250Z": "2026-10-05 14:30:15", "2026-10-05 14:30:15,25-02:00": "2026-10-05 16:30:15", "2026-10-05 14:30 GMT+2": "2026-10-05 12:30:00",
		"5/10/2026 12:00 AM": "2026-10-05 00:00:00", "5/10/2026 2:30\u202fp. m.": "2026-10-05 14:30:00", "5 Oct 2026 at 2pm": "2026-10-05 14:00:00",
		"5 oct. 2026 14h30": "2026-10-05 14:30:00", "5.10.2026 14 Uhr": "2026-10-05 14:00:00", "2026-10-05 24:00": "2026-10-06 00:00:00",
		"5.10.2026 14.30": "2026-10-05 14:30:00", "5.10.2026 um 2.05 pm": "2026-10-05 14:05:00", "2026-10-05 14": "2026-10-05 14:00:00",
		"5 October 2026 5:00 CH": "2026-10-05 17:00:00", "5/10/2026 12:10 SA": "2026-10-05 00:10:00", "2026/10/5 下午 2:30": "2026-10-05 14:30:00",
		"2026年10月5日午後2:30": "2026-10-05 14:30:00", "2026. 10. 5. 오후 2:30:00": "2026-10-05 14:30:00", "5/10/2026 2:30 μ.μ.": "2026-10-05 14:30:00",
		"05-10月-26 02.30.00.000000 下午": "2026-10-05 14:30:00", "05-OCT-26 02.30.15.000000 PM": "2026-10-05 14:30:15", "26.10.2026 12:00 Sa": refused,
		"2026-02-30": refused, "2026-10-05 25:00": refused, "2026-10-05 13:00 pm": refused, "2026-10-05 14.5": refused,
		"2026-10-05 - 07": refused, "5-6 Oct 24": refused, "5 Oct": refused, "14:30": refused, "next week": refused,
	} {
		got := refused
		if d, ok := ParseDate(text); ok {
			if midnight, exists := d.Midnight("dmy"); exists {
				got = time.Unix(d.Instant(midnight, 0, time.UTC), 0).UTC().Format(time.DateTime)
			}
		}
		if got != want {
			t.Errorf("%q gives %q, want %q", text, got, want)
		}
	}
}

func TestDatesAndHoursReadTheSameTimes(t *testing.T) {
	for text, want := range map[string]int{
		"8": 28800, "08:30": 30600, "8.30": 30600, "8h30": 30600, "8h": 28800, "8:30:15": 30615, "8pm": 72000, "8:30 P.M.": 73800, "12am": 0, "8 Uhr": 28800,
	} {
		if week, err := weekOf(text + " - 23:00"); err != nil || int(week[0][0].From) != want {
			t.Errorf("hours from %q give %v (%v), want %d", text, week[0], err, want)
		}
		if d, ok := ParseDate("2026-10-05 " + text); !ok || !d.HasClock || d.Clock != want {
			t.Errorf("a date at %q gives %+v, want %d", text, d, want)
		}
	}
}

func TestWorkingDaysAndMinutes(t *testing.T) {
	seconds := NewScaler(1, 1)
	for text, want := range map[string]int64{"2 days": 16 * Hour, "1d 4h": 12 * Hour, "1 day, 2:00:00": 26 * Hour, "60:30": 3630, "1:00:30": 3630} {
		if got, _, err := (Notation{Number: withMark('.'), Day: 8 * Hour, Minutes: true}).Duration(text); err != nil || seconds.Ticks(got) != want {
			t.Errorf("%q gives %d s (%v), want %d", text, seconds.Ticks(got), err, want)
		}
	}
}

func TestRates(t *testing.T) {
	for text, want := range map[string]Amount{
		"500/h": {Decimal{500, 0}, Hour}, "2.5 pcs / min": {Decimal{25, 1}, Minute}, "900 Stk pro Stunde": {Decimal{900, 0}, Hour}, "900/8h": {Decimal{900, 0}, 8 * Hour},
		"500": {Decimal: Decimal{500, 0}}, "5k/h": {}, "500/shift": {}, "/h": {},
	} {
		if got, _, err := (Notation{Number: withMark('.')}).Rate(text); (err != nil) != (want == Amount{}) || err == nil && got != want {
			t.Errorf("%q gives %v (%v), want %v", text, got, err, want)
		}
	}
}

func FuzzDurationAndRate(f *testing.F) {
	for _, text := range []string{"1 02:30:00.25", "1w 2d 4h?", "18:30 min", "500 pcs/8h"} {
		f.Add(text, true)
	}
	f.Fuzz(func(t *testing.T, text string, minutes bool) {
		a, _, err := Notation{Number: withMark('.'), Day: 8 * Hour, Week: 40 * Hour, Minutes: minutes}.Duration(text)
		if err == nil && (a.Seconds <= 0 || a.Digits < 0 && text[0] != '-') {
			t.Errorf("%q is read as the duration %+v", text, a)
		}
		if rate, _, err := (Notation{Number: withMark('.')}).Rate(text); err == nil && rate.Digits > 0 {
			if time, err := (Amount{Decimal{1, 0}, Hour}).Times(rate.Decimal, rate.Decimal); err != nil || time.Compare(Amount{Decimal{60, 0}, Minute}) != 0 {
				t.Errorf("at %q, an hour's pieces take %+v (%v)", text, time, err)
			}
		}
	})
}

func FuzzDate(f *testing.F) {
	f.Add("2026-10-05T14:30:15.250+02:00")
	f.Add("Mon, 5th of October 2026 at 2.30 p.m.")
	f.Fuzz(func(t *testing.T, text string) {
		if d, ok := ParseDate(text); ok && (d.Clock < 0 || d.Clock > Day) {
			t.Errorf("%q is read as %+v", text, d)
		}
	})
}

func TestScaleWritesExactDecimals(t *testing.T) {
	for want, c := range map[string][2]int64{
		"0.1": {1, 10}, "-0.000000000001": {-1, 1e12}, "0.0025": {9, 3600}, "0.666667": {2400, 3600}, "1": {35999999, 36000000}, "0": {-1, 36000000},
	} {
		if got := (Scale{PerUnit: c[1]}).Exact(c[0]); got != want {
			t.Errorf("%d/%d is written %s, want %s", c[0], c[1], got, want)
		}
	}
}

// A number that is read has the value that math/big gives it, to 15 digits.
func FuzzNumber(f *testing.F) {
	for _, text := range []string{"0.4", "-12e3", "22.687999999999999", "1e-30", "999999999999999999", ".5"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		n, ok := SplitNumeral(text)
		got, err := n.value('.')
		if !ok || err != nil || strings.Trim(text, "0123456789.e-") != "" {
			return
		}
		want, ok := new(big.Rat).SetString(text)
		if !ok {
			return
		}
		slack := new(big.Rat).Mul(new(big.Rat).Abs(want), big.NewRat(1, 1e14))
		off := new(big.Rat).Sub(want, big.NewRat(got.Digits, powersOfTen[got.Places]))
		if off.Abs(off).Cmp(slack.Add(slack, big.NewRat(1, 1e18))) > 0 {
			t.Errorf("%q is read as %v", text, got)
		}
	})
}
