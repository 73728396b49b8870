import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import net, { type AddressInfo } from "node:net";
import path from "node:path";
import tls from "node:tls";
import type { LocalGitHub } from "./index.ts";

/** A company's network: the local GitHub behind TLS, and a proxy that opens tunnels to it and to nothing else. */
export async function startProxy(github: LocalGitHub) {
  const [key, certificate] = ["key.pem", "certificate.pem"].map((name) => path.join(github.dir, name));
  const subject = ["-subj", "/CN=127.0.0.1", "-addext", "subjectAltName=IP:127.0.0.1"];
  const newKey = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes", "-keyout", key];
  execFileSync("openssl", ["req", "-x509", ...newKey, ...subject, "-out", certificate], { stdio: "pipe" });

  const sockets: net.Socket[] = [];
  function join(client: net.Socket, port: number) {
    const server = net.connect(port, "127.0.0.1");
    for (const socket of [client, server]) sockets.push(socket.on("error", () => client.destroy()));
    client.pipe(server).pipe(client);
  }
  const front = tls.createServer({ key: fs.readFileSync(key), cert: fs.readFileSync(certificate) }, (client) =>
    join(client, Number(new URL(github.url).port)),
  );
  const frontPort = await listen(front);
  const tunnels: string[] = [];
  const proxy = http.createServer().on("connect", ({ url }, client: net.Socket) => {
    tunnels.push(url!);
    client.write("HTTP/1.1 200 OK\r\n\r\n");
    join(client, frontPort);
  });
  return {
    /** Where GitHub answers HTTPS. */
    host: `127.0.0.1:${frontPort}`,
    env: { https_proxy: `http://127.0.0.1:${await listen(proxy)}`, no_proxy: "", NODE_EXTRA_CA_CERTS: certificate },
    tunnels,
    stop() {
      for (const socket of sockets) socket.destroy();
      for (const server of [front, proxy]) server.close();
    },
  };
}

async function listen(server: net.Server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return (server.address() as AddressInfo).port;
}
