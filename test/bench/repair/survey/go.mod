module survey

go 1.26
