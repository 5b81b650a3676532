package learn

// An activity ranks the choices by how much part they have lately had in conflicts (VSIDS). Its
// heap holds at least those that are open. Scores change in place, which package queue cannot do.
type activity struct {
	scores []float64 // by half a variable
	places []int32   // likewise: 1 + its place in the heap, 0 if it is out, or −1 if it is no choice
	heap   []int32
	step   float64
}

func (a *activity) add(isChoice bool) {
	a.scores, a.places = append(a.scores, 0), append(a.places, -1)
	if isChoice {
		a.places[len(a.places)-1] = 0
		a.offer(variable(2 * (len(a.places) - 1)))
	}
}

func (a *activity) offer(v variable) {
	if a.places[v/2] == 0 {
		a.heap = append(a.heap, int32(v/2))
		a.rise(len(a.heap) - 1)
	}
}

func (a *activity) bump(v variable) {
	a.scores[v/2] += a.step
	if place := a.places[v/2]; place > 0 {
		a.rise(int(place - 1))
	}
}

// decay makes all bumps so far count for less.
func (a *activity) decay() {
	const largest = 1e100
	a.step *= activityGrowth
	if a.step > largest {
		for i := range a.scores {
			a.scores[i] /= largest
		}
		a.step /= largest
	}
}

func (a *activity) put(place int, choice int32) {
	a.heap[place], a.places[choice] = choice, int32(place+1)
}

func (a *activity) rise(place int) {
	choice := a.heap[place]
	for ; place > 0 && a.scores[a.heap[(place-1)/2]] < a.scores[choice]; place = (place - 1) / 2 {
		a.put(place, a.heap[(place-1)/2])
	}
	a.put(place, choice)
}

// pop takes the most active choice out of the heap, which must not be empty.
func (a *activity) pop() variable {
	top, last := a.heap[0], a.heap[len(a.heap)-1]
	a.heap = a.heap[:len(a.heap)-1]
	if len(a.heap) > 0 {
		place := 0
		for child := 1; child < len(a.heap); place, child = child, 2*child+1 {
			if child+1 < len(a.heap) && a.scores[a.heap[child+1]] > a.scores[a.heap[child]] {
				child++
			}
			a.put(place, a.heap[child])
		}
		a.heap[place] = last
		a.rise(place)
	}
	a.places[top] = 0
	return variable(2 * top)
}
