import {
  type CreatedForwardProject,
  type ForwardProjectRequest,
  projectRequestSchema,
} from '../../src/api/forward/projects.ts';
import type { Definition } from '../../src/ledger/forward/definition.ts';
import { canonicalJson } from '../../src/ledger/json.ts';
import type { Checked, Session } from '../session.ts';

export type NewForwardTest = Omit<ForwardProjectRequest, 'kind'>;

function defines(definition: Definition, request: ForwardProjectRequest): boolean {
  const parsed = projectRequestSchema.safeParse(request);
  if (!parsed.success) return false;
  const { visibility: _, contact: __, ...asked } = parsed.data;
  const { benchmark, scale = definition.scale && 1, series } = asked;
  const forEach = (value: unknown, item = value) =>
    typeof value === 'number' ? series.map(() => item) : value;
  const expected = {
    ...asked,
    benchmark: forEach(benchmark, asked.quantiles && [benchmark]),
    scale: forEach(scale),
    cost: asked.cost ?? (definition.cost === undefined ? undefined : 0),
    teamSeats: asked.teamSeats ?? asked.seats,
    // The server chooses these, unless it is told.
    ledgerFormat: asked.ledgerFormat ?? definition.ledgerFormat,
    B: asked.B ?? definition.B,
    rng: asked.rng ?? definition.rng,
    seed: asked.seed ?? definition.seed,
  };
  return canonicalJson(expected) === canonicalJson({ ...definition, from: definition.from?.slug });
}

export function createForward(
  session: Session,
  test: NewForwardTest,
): Promise<CreatedForwardProject & Checked> {
  const request = { ...test, kind: 'forward' as const };
  return session.append<'forward', 'project', CreatedForwardProject>(
    test.slug,
    { path: '/v1/projects', json: request },
    { kind: 'forward', type: 'project', matches: ({ definition }) => defines(definition, request) },
  );
}
