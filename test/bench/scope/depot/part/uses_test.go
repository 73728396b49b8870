package part

func name() string { return newFake().Name() }

func defaults() [wanted]int { return Defaults }

func first() string { return catalogue[0] }
