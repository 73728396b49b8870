module typemend/recall

go 1.26.0
