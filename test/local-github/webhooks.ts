import { createHmac, randomBytes, randomUUID } from "node:crypto";
import { MANIFEST } from "./app.ts";

export interface Payload {
  action: string;
  installation: { id: number };
  repository?: { id: number };
  [field: string]: unknown;
}

export interface Delivery {
  id: number;
  guid: string;
  event: string;
  payload: Payload;
  redelivery: boolean;
  deliveredAt: Date;
  /** 0 when nothing answered. */
  statusCode: number;
  milliseconds: number;
}

const ALWAYS_SENT = ["installation"];
const TIMEOUT = 10_000;

/** Signs and sends events. As on GitHub, a delivery that fails is recorded and not retried. */
export class Webhooks {
  /** Where the App listens. While it is unset, every delivery fails. */
  url: string | undefined;
  readonly secret = randomBytes(16).toString("hex");
  readonly deliveries: Delivery[] = [];

  async send(event: string, payload: Payload) {
    if (![...ALWAYS_SENT, ...MANIFEST.default_events].includes(event)) throw new Error(`app.yml lacks ${event}`);
    return this.attempt({ guid: randomUUID(), event, payload, redelivery: false });
  }

  redeliver({ guid, event, payload }: Delivery) {
    return this.attempt({ guid, event, payload, redelivery: true });
  }

  private async attempt(message: Pick<Delivery, "guid" | "event" | "payload" | "redelivery">) {
    const deliveredAt = new Date();
    const statusCode = await this.post(message).catch(() => 0);
    const milliseconds = Date.now() - deliveredAt.getTime();
    const delivery: Delivery = { ...message, id: this.deliveries.length + 1, deliveredAt, statusCode, milliseconds };
    this.deliveries.push(delivery);
    return delivery;
  }

  private async post({ guid, event, payload }: Pick<Delivery, "guid" | "event" | "payload">) {
    if (!this.url) return 0;
    const body = JSON.stringify(payload);
    const headers = {
      connection: "close",
      "content-type": "application/json",
      "x-github-event": event,
      "x-github-delivery": guid,
      "x-hub-signature-256": `sha256=${createHmac("sha256", this.secret).update(body).digest("hex")}`,
    };
    const response = await fetch(this.url, { method: "POST", headers, body, signal: AbortSignal.timeout(TIMEOUT) });
    await response.arrayBuffer();
    return response.status;
  }
}
