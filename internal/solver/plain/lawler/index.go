package lawler

// An index finds the request for a set. It is a hash table that chains the requests
// themselves, since a map took a tenth of pass 1.
type index struct {
	buckets []*request
	count   int
}

type setKey struct{ rank, first, last int32 }

// link points to the set's request, or to nil at the end of its chain.
func (x *index) link(key setKey) **request {
	hash := (uint64(key.rank)<<42 ^ uint64(key.first)<<21 ^ uint64(key.last)) * 0x9e3779b97f4a7c15
	link := &x.buckets[(hash>>32)*uint64(len(x.buckets))>>32]
	for *link != nil && (*link).setKey != key {
		link = &(*link).chained
	}
	return link
}

func (x *index) add(r *request) {
	if x.count++; x.count > len(x.buckets)/2 {
		old := x.buckets
		x.buckets = make([]*request, 4*len(old))
		for _, moved := range old {
			for moved != nil {
				next := moved.chained
				*x.link(moved.setKey), moved.chained, moved = moved, nil, next
			}
		}
	}
	*x.link(r.setKey), r.chained = r, nil
}

func (x *index) remove(r *request) {
	*x.link(r.setKey), x.count = r.chained, x.count-1
}
