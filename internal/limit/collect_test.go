package limit

import (
	"runtime"
	"runtime/metrics"
	"testing"
)

func TestOnlyTheFirstCollectionIsDelayed(t *testing.T) {
	percent := func() uint64 {
		sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
		metrics.Read(sample)
		return sample[0].Value.Uint64()
	}
	usual := percent()
	t.Setenv("GOGC", "50")
	if DelayCollection(); percent() != usual {
		t.Fatal("a user's GOGC was overruled")
	}
	t.Setenv("GOGC", "")
	if DelayCollection(); percent() == usual {
		t.Fatal("nothing was delayed")
	}
	for collections := 0; percent() != usual; collections++ {
		if collections == 1000 {
			t.Fatal("the delay outlasts the first collection")
		}
		runtime.GC()
	}
}
