package part_test

import . "example.com/depot/part"

func serial() int { return Spare.Serial }

func maker() string { return Spare.Name() }

func same() bool { return *New() == *Spare }

func Helper() Item { return Spare }
