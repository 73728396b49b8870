package local

// walkBack visits a point and those before it, each once. It goes past one only if visit returns true.
// The result is false if the budget ran out.
func (a *analysis) walkBack(from *point, visit func(*point) bool) bool {
	return a.walk([]*point{from}, func(p *point) []*point { return p.preds }, visit)
}

// walkOn is the same for the points after one.
func (a *analysis) walkOn(from *point, visit func(*point) bool) bool {
	return a.walk(from.succs, func(p *point) []*point { return p.succs }, visit)
}

func (a *analysis) walk(starts []*point, next func(*point) []*point, visit func(*point) bool) bool {
	seen := map[*point]bool{}
	queue := append([]*point(nil), starts...)
	for ; len(queue) > 0; queue = queue[1:] {
		if p := queue[0]; !seen[p] {
			if a.visits++; a.visits > maxVisits {
				return false
			}
			if seen[p] = true; visit(p) {
				queue = append(queue, next(p)...)
			}
		}
	}
	return true
}

// always tells whether every way back from a point meets a proof before it meets an obstacle or the entry.
func (a *analysis) always(from *point, isProof, isObstacle func(*point) bool) bool {
	isShown := true
	return a.walkBack(from, func(p *point) bool {
		if !isShown || isProof(p) {
			return false
		}
		isShown = p.event != enters && !isObstacle(p)
		return isShown
	}) && isShown
}

// between gives the points after one and up to another, on the ways that do not come past the first again.
// With no end, they go on until the function does, or until a barrier.
func (a *analysis) between(from, to *point, isBarrier func(*point) bool) (points []*point, ok bool) {
	leadsToEnd := map[*point]bool{}
	ok = to == nil || a.walkBack(to, func(p *point) bool {
		leadsToEnd[p] = p != from
		return p != from
	})
	ok = a.walkOn(from, func(p *point) bool {
		if p == from || (to != nil && !leadsToEnd[p]) || (to == nil && isBarrier(p)) {
			return false
		}
		points = append(points, p)
		return true
	}) && ok
	return points, ok
}
