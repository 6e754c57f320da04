import type { ModelRow } from '../../../api/search/models.ts';
import { InputError } from '../../../errors.ts';
import type { Params } from '../../../ledger/params.ts';

export type ParameterValue = Params[string];
type Labelled = Pick<ModelRow, 'params'>;

export interface Parameter {
  name: string;
  /** How many models have it. */
  models: number;
  values: Set<ParameterValue>;
}

const NAMES_IN_ERROR = 50;

/** A parameter may be called "constructor", which every object seems to have. */
export function parameterOf({ params }: Labelled, name: string): ParameterValue | undefined {
  return params && Object.hasOwn(params, name) ? params[name] : undefined;
}

const known = new WeakMap<readonly Labelled[], Parameter[]>();

/** The parameters of a list of models that no longer changes, the commonest first. */
export function parametersOf(rows: readonly Labelled[]): readonly Parameter[] {
  let parameters = known.get(rows);
  if (!parameters) {
    const byName = new Map<string, Parameter>();
    for (const { params = {} } of rows) {
      for (const name of Object.keys(params)) {
        const parameter = byName.get(name) ?? { name, models: 0, values: new Set() };
        if (parameter.models++ === 0) byName.set(name, parameter);
        parameter.values.add(params[name]);
      }
    }
    parameters = [...byName.values()].sort((a, b) => b.models - a.models);
    known.set(rows, parameters);
  }
  return parameters;
}

/** Refuses a name that no model has, since an empty answer would hide the misspelling. `place` is where it was given. */
export function requireParameter(rows: readonly Labelled[], name: string, place: string): void {
  const parameters = parametersOf(rows);
  if (parameters.some((each) => each.name === name)) return;
  const names = parameters.slice(0, NAMES_IN_ERROR).map((each) => JSON.stringify(each.name));
  const more = parameters.length > names.length ? ` and ${parameters.length - names.length} more` : '';
  const hint = names.length ? `the parameters are ${names.join(', ')}${more}` : 'none was sent with any';
  throw new InputError(`${place}: no model has the parameter ${JSON.stringify(name.slice(0, 50))}; ${hint}`);
}

const TYPES = ['number', 'boolean', 'string'];

/** Numbers, then booleans, then text. */
export function compareValues(a: ParameterValue, b: ParameterValue): number {
  if (typeof a !== typeof b) return TYPES.indexOf(typeof a) - TYPES.indexOf(typeof b);
  return a === b ? 0 : a < b ? -1 : 1;
}
