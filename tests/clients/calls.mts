// Calling code that must pass `tsc --strict`, and mistakes that must not. It is never run.

import createClient from "openapi-fetch";
import type { components, paths, webhooks } from "./leeway.js";

type Schemas = components["schemas"];
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<A>(value: A): { is<B>(...proof: Same<A, B> extends true ? [] : [never]): void };

const leeway = createClient<paths>();
const params = { path: { id: "some id" } };

// A request has only the fields that its caller cares about.
const solved = await leeway.POST("/solve", { body: { activities: [{ id: "dig", duration: 3 }] } });
await leeway.POST("/solve", {
  params: { query: { wait: 0 }, header: { "Idempotency-Key": "once" } },
  body: {
    calendar: { start: "2027-03-01" },
    resources: [{ id: 1, capacity: 0.5, leave: [{ from: "2027-03-02" }] }],
    activities: [{ id: 1, modes: [{ id: "slow", duration: 2 }], metadata: { ticket: [7] } }],
    precedences: [{ predecessor: 1, successor: 2 }],
    milestones: [{ id: "end", deadline: 9 }],
    checkpoints: [{ id: "offer" }],
    options: { simulations: 100, experience: { overrun: 0.1 } },
    scenarios: [{ id: "more", changes: { resources: [{ id: 1, capacity: 2 }] } }],
  },
});
// @ts-expect-error: a duration is a number.
await leeway.POST("/solve", { body: { activities: [{ id: "dig", duration: "3" }] } });
// @ts-expect-error: a milestone needs a deadline.
await leeway.POST("/solve", { body: { milestones: [{ id: "end" }] } });
// @ts-expect-error: there is no such method.
await leeway.POST("/solve", { body: { options: { method: "best" } } });
// @ts-expect-error: only a revision can clear a field with null.
await leeway.POST("/solve", { body: { activities: [{ id: "dig", duration: 3, priority: null }] } });

// A revision has parts of items, nulls and removals.
await leeway.POST("/solves/{id}/revisions", { params, body: {} });
await leeway.POST("/solves/{id}/revisions", {
  params,
  body: {
    status_time: null,
    activities: [{ id: "dig", remaining: null, priority: null }],
    resources: [{ id: "crew", leave: null }],
    milestones: [{ id: "end", weight: 2 }],
    precedences: [{ predecessor: "dig", successor: "pour" }],
    options: { move_cost: 3 },
    remove: { activities: ["fence"], precedences: [{ predecessor: "dig", successor: "fence" }] },
  },
});
// @ts-expect-error: a change needs the item's id.
await leeway.POST("/solves/{id}/revisions", { params, body: { activities: [{ duration: 1 }] } });

// A field that a reply always has is required, and one that it leaves out is not null as well.
if (solved.error) {
  typeOf(solved.error.type).is<string>();
  typeOf(solved.error.errors[0].pointer).is<string>();
} else if (solved.data.result) {
  const { result, status } = solved.data;
  typeOf(status).is<"queued" | "running" | "succeeded" | "failed" | "cancelled">();
  typeOf(result.F).is<number>();
  typeOf(result.activities[0].start).is<number>();
  typeOf(result.activities[0].start_at).is<string | undefined>();
  typeOf(result.activities[0].assigned?.welding).is<string[] | undefined>();
  typeOf(result.milestones[0].risk?.on_time).is<number | undefined>();
  typeOf(result.stats.methods![0].skipped).is<string | null>();
  // @ts-expect-error: the field is called `finish`.
  result.activities[0].end;
}

// What one route answers, another takes.
const converted = await leeway.POST("/convert", { body: "id,duration\n1,3", bodySerializer: String });
const stored = await leeway.GET("/solves/{id}/project", { params });
const fitted = await leeway.POST("/calibrate", { body: { projects: [stored.data!] } });
const { experience } = fitted.data!;
typeOf(experience.overrun).is<number>();
await leeway.POST("/solve", { body: { ...converted.data!.project, options: { experience } } });
await leeway.POST("/evaluate", { body: { ...stored.data!, schedule: [{ id: "dig", start: 0 }] } });

// A route that can also answer with a page or a file has a type for each.
const compared = await leeway.GET("/solves/{id}/comparison", { params });
if (typeof compared.data === "object") typeOf(compared.data.end.shift).is<number | null>();
const agenda = await leeway.GET("/solves/{id}/agenda", {
  params: { ...params, query: { from: "2027-03-01T08:00+01:00", to: 40 } },
});
if (typeof agenda.data === "object") typeOf(agenda.data.items[0].units).is<number>();
const exported = await leeway.GET("/solves/{id}/export", {
  params: { ...params, query: { format: "xlsx" } },
  parseAs: "blob",
});
typeOf(exported.data).is<Blob | undefined>();

declare const event: webhooks["solve.ended"]["post"]["requestBody"]["content"]["application/json"];
typeOf(event).is<Schemas["SolveEnded"]>();
typeOf(event.data.status).is<"succeeded" | "failed" | "cancelled">();
