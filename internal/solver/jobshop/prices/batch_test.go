package prices

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ksum/ksum/internal/dev/oracle"
	"github.com/ksum/ksum/internal/solver/jobshop/model"
)

// randomLine is one machine, with orders that each come to it after some outside work.
func randomLine(random *rand.Rand) *model.Model {
	longest := 1 + random.Int64N(40)
	time := func() int64 { return random.Int64N(longest + 1) }
	mc := model.Machine{Current: model.None, From: time() * random.Int64N(2)}
	for t, breaks := int64(0), random.IntN(4)*random.IntN(2); breaks > 0; breaks-- {
		from := t + 2*time()
		t = from + 1 + time()
		mc.Hours = mc.Hours.Close(from, t)
	}
	for tabled := random.IntN(2) == 0; tabled && len(mc.Between) < 3; {
		mc.Between = append(mc.Between, []int64{time(), time(), time()})
	}
	m := &model.Model{Machines: []model.Machine{mc, {Unlimited: true, Current: model.None}}}
	for j := range 2 + random.Int32N(5) {
		m.Orders = append(m.Orders, model.Order{From: 2 * j, To: 2*j + 2, Weight: 1, Deadline: math.MaxInt64})
		m.Modes = append(m.Modes, model.Mode{Machine: 1, Duration: 3 * time() * random.Int64N(2)}, model.Mode{Duration: time()})
		m.Steps = append(m.Steps, model.Step{Order: j, From: 2 * j, To: 2*j + 1},
			model.Step{Order: j, From: 2*j + 1, To: 2*j + 2, Family: random.Int32N(3), Changeover: time()})
	}
	m.Prepare()
	return m
}

// income is that of the machine, if the orders come in any turn and some wait longer than they must.
// It also checks each toll and changeover against the figures for its slot.
func income(t *testing.T, a *Ascent, b *booth, random *rand.Rand) (sum float64) {
	lane := a.Lanes()[0]
	for _, j := range random.Perm(len(a.Orders)) {
		step := a.Orders[j].Last()
		f, changeover := &a.fares[step], a.Machines[0].Changeover(lane.Family, &a.Steps[step])
		start, end := a.Place(step, &a.ModesOf(step)[0], &lane, f.head+random.Int64N(a.end)*random.Int64N(2))
		lane = model.Lane{Free: end, Family: a.Steps[step].Family}
		var rent float64
		if b.curve != nil {
			rent = b.curve.Paid(b.openAt(start)) - b.curve.Paid(b.openAt(start)-changeover)
		}
		sum -= rent
		if f.tolls == nil {
			continue
		}
		toll, slot := &f.tolls[0], min(int(start/a.width/pointsPerSlot), a.slots()-1)
		last, delay, part := int64(len(toll.due)-1), (start-f.head)/a.width, float64((start-f.head)%a.width)/float64(a.width)
		due := (1-part)*toll.due[min(delay, last)] + part*toll.due[min(delay+1, last)]
		sum += due
		own := slices.IndexFunc(b.families, func(f family) bool { return slices.Contains(f.tolls, toll) })
		if _, most := a.dearest(toll, slot, slot); due > most+1e-9 || changeover > 0 && rent < b.families[own].rents[slot]-1e-9 {
			t.Fatalf("%+v: step %d pays the toll %v and the rent %v at %d, which its slot does not allow", a.Model, step, due, rent, start)
		}
	}
	return sum
}

func TestNoMachineHasMoreThanTheMostIncome(t *testing.T) {
	random, tight := rand.New(rand.NewPCG(3, 4)), 0
	for range oracle.Rounds(2000) {
		m := randomLine(random)
		a := &Ascent{router: router{grid: newGrid(m)}}
		point := a.lay(1+random.Int64N(2*m.Horizon+1), 2+random.IntN(24))
		scale := []float64{0.3, 10}[random.IntN(2)]
		for i := range point {
			point[i] = scale * random.Float64() * float64(1+random.IntN(3))
		}
		a.setPrices(point)
		a.openBooths()
		for j := range m.Orders {
			a.begin(&m.Orders[j])
			f := &a.fares[m.Orders[j].Last()]
			f.head = a.heads[1]
			for i := range f.tolls {
				f.tolls[i].due = make([]float64, a.points)
				from, due := random.IntN(a.points), 50*random.Float64()
				for b := range 1 + random.IntN(a.points-from) {
					f.tolls[i].due[from+b] = due
				}
			}
		}
		for _, b := range a.booths {
			most, found := a.mostIncome(b), 0.0
			for range 200 {
				found = max(found, income(t, a, b, random))
			}
			if !(found <= most+a.incomeMargin(b)) {
				t.Fatalf("%+v: the most income is %v, but a plan has %v", m, most, found)
			}
			if found > 0.9*most {
				tight++
			}
		}
	}
	if tight == 0 {
		t.Error("no income was close")
	}
}
