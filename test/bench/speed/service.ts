import { execFileSync } from "node:child_process";
import { commitFiles, writeFiles, type Files } from "../../support/scratch.ts";

// A shop with an HTTP API on gin and an RPC server on gRPC. Each resource has a model, a store and both kinds of handler.

const RESOURCES = ["order", "invoice", "customer", "parcel", "refund", "voucher"];

const GO_MOD = `module bench.test/shop

go 1.26

require (
	github.com/gin-gonic/gin v1.12.0
	google.golang.org/grpc v1.85.0
	google.golang.org/protobuf v1.36.12
)
`;

const model = (name: string) => `package ${name}

import (
	"errors"
	"fmt"
	"time"
)

type Record struct {
	ID      int64     \`json:"id"\`
	Title   string    \`json:"title"\`
	Cents   int64     \`json:"cents"\`
	Created time.Time \`json:"created"\`
}

type InvalidError struct{ Field string }

func (e *InvalidError) Error() string { return fmt.Sprintf("invalid %s", e.Field) }

var ErrMissing = errors.New("no such ${name}")

func (r *Record) Validate() error {
	if r.Title == "" {
		return &InvalidError{Field: "title"}
	}
	return nil
}
`;

const store = (name: string) => `package ${name}

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
)

type Store struct{ DB *sql.DB }

func (s *Store) Get(ctx context.Context, id int64) (*Record, error) {
	var r Record
	err := s.DB.QueryRowContext(ctx, "select id, title, cents from ${name} where id = ?", id).Scan(&r.ID, &r.Title, &r.Cents)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, ErrMissing
	} else if err != nil {
		return nil, fmt.Errorf("reading ${name} %d: %w", id, err)
	}
	return &r, nil
}

func (s *Store) Put(ctx context.Context, r *Record) error {
	if err := r.Validate(); err != nil {
		return err
	}
	_, err := s.DB.ExecContext(ctx, "insert into ${name} values (?, ?, ?)", r.ID, r.Title, r.Cents)
	return err
}
`;

const webHandlers = (name: string) => `package web

import (
	"errors"
	"net/http"
	"strconv"

	"github.com/gin-gonic/gin"

	"bench.test/shop/${name}"
)

func ${name}Routes(router gin.IRouter, store *${name}.Store) {
	router.GET("/${name}/:id", func(c *gin.Context) {
		id, err := strconv.Atoi(c.Param("id"))
		if err != nil {
			c.AbortWithStatus(http.StatusBadRequest)
			return
		}
		record, err := store.Get(c, int64(id))
		if err != nil {
			c.JSON(http.StatusNotFound, gin.H{"error": err.Error()})
			return
		}
		c.JSON(http.StatusOK, record)
	})
	router.POST("/${name}", func(c *gin.Context) {
		var record ${name}.Record
		if c.BindJSON(&record) != nil {
			return
		}
		var invalid *${name}.InvalidError
		if err := store.Put(c, &record); errors.As(err, &invalid) {
			c.JSON(http.StatusUnprocessableEntity, gin.H{"field": invalid.Field})
		}
	})
}
`;

const rpcHandlers = (name: string) => `package rpc

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/types/known/structpb"
	"google.golang.org/protobuf/types/known/wrapperspb"

	"bench.test/shop/${name}"
)

type ${name}Server struct{ store *${name}.Store }

func (s *${name}Server) Get(ctx context.Context, id *wrapperspb.Int64Value) (*structpb.Struct, error) {
	record, err := s.store.Get(ctx, id.GetValue())
	if err != nil {
		return nil, status.Error(codes.NotFound, err.Error())
	}
	return structpb.NewStruct(map[string]any{"title": record.Title, "cents": record.Cents})
}
`;

const SHARED: Files = {
  "go.mod": GO_MOD,
  "web/router.go": `package web

import (
	"database/sql"
	"net/http"

	"github.com/gin-gonic/gin"

${RESOURCES.toSorted()
  .map((name) => `\t"bench.test/shop/${name}"`)
  .join("\n")}
)

func Handler(db *sql.DB) http.Handler {
	router := gin.Default()
${RESOURCES.map((name) => `\t${name}Routes(router, &${name}.Store{DB: db})`).join("\n")}
	return router
}
`,
  "web/router_test.go": `package web

import (
	"net/http/httptest"
	"testing"
)

func TestUnknownRoute(t *testing.T) {
	reply := httptest.NewRecorder()
	Handler(nil).ServeHTTP(reply, httptest.NewRequest("GET", "/", nil))
	if reply.Code != 404 {
		t.Fatal(reply.Code)
	}
}
`,
  "rpc/server.go": `package rpc

import (
	"google.golang.org/grpc"
	"google.golang.org/grpc/health"
	"google.golang.org/grpc/health/grpc_health_v1"
)

func Server() *grpc.Server {
	server := grpc.NewServer()
	grpc_health_v1.RegisterHealthServer(server, health.NewServer())
	return server
}
`,
  "cmd/shop/main.go": `package main

import (
	"log"
	"net"
	"net/http"

	"bench.test/shop/rpc"
	"bench.test/shop/web"
)

func main() {
	listener, err := net.Listen("tcp", "localhost:9000")
	if err != nil {
		log.Fatal(err)
	}
	go rpc.Server().Serve(listener)
	log.Fatal(http.ListenAndServe("localhost:8000", web.Handler(nil)))
}
`,
};

/** The file that each push changes. */
export const PUSHED_FILE = "web/paging.go";

/** A push with this many mismatches. No two numbers give the same text, so no tool has seen it before. */
export function push(number: number, mismatches: number): Files {
  const functions = Array.from({ length: 100 }, (_, index) => {
    const size = index < mismatches ? "size" : "int64(size)";
    return `\nfunc Page${index}(c *gin.Context, size int) {\n\tc.DataFromReader(200, ${size}, "text/plain; v=${number}", c.Request.Body, nil)\n}\n`;
  });
  return { [PUSHED_FILE]: `package web\n\nimport "github.com/gin-gonic/gin"\n${functions.join("")}` };
}

/** Makes the service a repository with its modules downloaded. */
export function createService(dir: string): void {
  const ofResource = (name: string) => ({
    [`${name}/model.go`]: model(name),
    [`${name}/store.go`]: store(name),
    [`web/${name}.go`]: webHandlers(name),
    [`rpc/${name}.go`]: rpcHandlers(name),
  });
  writeFiles(dir, Object.assign({}, SHARED, ...RESOURCES.map(ofResource), push(0, 0)));
  execFileSync("go", ["mod", "tidy"], { cwd: dir, stdio: "inherit" });
  commitFiles(dir, {});
}
