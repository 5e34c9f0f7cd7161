package prover

const pageSize = 128

// A placeMap numbers some of a large range of handles. It makes pages as they are
// touched, so it is nearly as fast as a slice and as small as a map.
type placeMap[K ~uint32] struct{ pages []*[pageSize]int32 }

func (m *placeMap[K]) get(key K) (int32, bool) {
	if page := int(key / pageSize); page < len(m.pages) && m.pages[page] != nil {
		place := m.pages[page][key%pageSize]
		return place - 1, place > 0
	}
	return -1, false
}

// of is get for a key that is there.
func (m *placeMap[K]) of(key K) int32 { return m.pages[key/pageSize][key%pageSize] - 1 }

func (m *placeMap[K]) set(key K, place int32) {
	page := int(key / pageSize)
	if missing := page + 1 - len(m.pages); missing > 0 {
		m.pages = append(m.pages, make([]*[pageSize]int32, missing)...)
	}
	if m.pages[page] == nil {
		m.pages[page] = new([pageSize]int32)
	}
	m.pages[page][key%pageSize] = place + 1
}
