package query

func init() {
	register("lacksChecksums", func(p *Program, _ struct{}) bool { return p.LacksChecksums() })
}
