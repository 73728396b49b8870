package receivers

import "golang.org/x/tools/go/ssa"

// An order tells which instructions of a function can run after which, while a variable keeps its value.
type order struct {
	variable
	ranks     map[ssa.Instruction]int
	reachable map[*ssa.BasicBlock][]bool
}

func newOrder(v variable) *order {
	return &order{variable: v, ranks: map[ssa.Instruction]int{}, reachable: map[*ssa.BasicBlock][]bool{}}
}

func (o *order) mayPrecede(first, second access) bool {
	switch {
	case second.when == anyTime:
		return true
	case second.when == atExit:
		return first.when != atExit || o.reaches(second.at, first.at)
	case first.when == atExit:
		return false
	}
	return o.reaches(first.at, second.at)
}

func (o *order) reaches(from, to ssa.Instruction) bool {
	if from.Block() == to.Block() && o.rank(from) < o.rank(to) {
		return true
	}
	return o.after(from.Block())[to.Block().Index]
}

func (o *order) rank(instruction ssa.Instruction) int {
	if _, ok := o.ranks[instruction]; !ok {
		for rank, each := range instruction.Block().Instrs {
			o.ranks[each] = rank
		}
	}
	return o.ranks[instruction]
}

func (o *order) after(start *ssa.BasicBlock) []bool {
	if known, ok := o.reachable[start]; ok {
		return known
	}
	reached := make([]bool, len(o.fn.Blocks))
	for queue := []*ssa.BasicBlock{start}; len(queue) > 0; queue = queue[1:] {
		for _, successor := range queue[0].Succs {
			if !reached[successor.Index] && successor != o.renewal {
				reached[successor.Index] = true
				queue = append(queue, successor)
			}
		}
	}
	o.reachable[start] = reached
	return reached
}
