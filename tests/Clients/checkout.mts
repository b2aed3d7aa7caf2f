// An order from quote to refund, through a client whose types are generated from the service's OpenAPI document.
import createClient from "openapi-fetch";
import type { paths } from "./tarry.js";

function answer<T>(reply: { data?: T; error?: { detail: string } }): T {
  if (reply.data === undefined) {
    throw new Error(reply.error?.detail);
  }
  return reply.data;
}

export async function checkOut(baseUrl: string): Promise<string> {
  const tarry = createClient<paths>({ baseUrl });
  const market = { path: { market: "typed" } };
  const newKey = () => ({ "Idempotency-Key": crypto.randomUUID() });

  answer(await tarry.PUT("/v1/markets/{market}", {
    params: market,
    body: {
      model: "workforce", demandRate: 100, providers: 50, unitsPerJob: 4, speed: 20, waitingCost: 5, price: 2.5, wage: 1.5,
      valuation: { kind: "uniform", min: 0, max: 5 },
      reservationWage: { kind: "uniform", min: 5, max: 30 },
    },
  }));
  const quote = answer(await tarry.POST("/v1/markets/{market}/quotes", { params: market, body: { distance: 4 } }));
  const order = answer(await tarry.POST("/v1/orders", { params: { header: newKey() }, body: { quote: quote.id, option: quote.options[0].id } }));

  const path: { id: string } = { id: order.id };
  answer(await tarry.POST("/v1/orders/{id}/assign", { params: { path }, body: { provider: "ann" } }));
  answer(await tarry.POST("/v1/orders/{id}/complete", { params: { path }, body: { distance: 3 } }));
  const ended = answer(await tarry.POST("/v1/orders/{id}/refund", { params: { path, header: newKey() }, body: { amount: 1 } }));

  const page = answer(await tarry.GET("/v1/markets/{market}/events", { params: market }));
  const takings: number = answer(await tarry.GET("/v1/markets/{market}", { params: market })).totals.takings;
  return `${ended.status} ${ended.charge} ${takings} ${page.events.at(-1)?.type}`;
}
