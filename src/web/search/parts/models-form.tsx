import Papa from 'papaparse';
import { compareValues, parametersOf } from '../../../analysis/search/parameters/catalogue.ts';
import type { ModelRow, ModelsQuery } from '../../../api/search/models.ts';
import { shortened } from '../../../wording.ts';
import { projectHref } from '../../links.ts';
import type { Html } from '../../parts/layout.tsx';
import type { PlotQuery } from './parameter-figures.tsx';

/** Past these, a condition is typed, which keeps the page small whatever was sent. */
const MOST = { menus: 12, values: 30, letters: 60, names: 100 };

type Choice = [value: string, label: string];

interface MenuProps {
  id: string;
  name?: string;
  label: string;
  /** What leaving it empty means. */
  blank: string;
  choices: Choice[];
  chosen?: string;
}

function Menu({ id, name = id, label, blank, choices, chosen }: MenuProps): Html {
  const isListed = chosen === undefined || choices.some(([value]) => value === chosen);
  return (
    <div class="field">
      <label for={`field-${id}`}>{label}</label>
      <select id={`field-${id}`} name={name}>
        <option value="">{blank}</option>
        {[...choices, ...(isListed ? [] : [[chosen, chosen]])].map(([value, text]) => (
          <option value={value} selected={value === chosen}>
            {shortened(text, 40)}
          </option>
        ))}
      </select>
    </div>
  );
}

const asList = (conditions: string[]) => Papa.unparse([conditions]);

export interface ModelsFormProps {
  slug: string;
  query: ModelsQuery & PlotQuery;
  all: readonly ModelRow[];
  /** The models that pass the filter. Only their parameters get menus. */
  shown: readonly ModelRow[];
}

/** Each menu of values sends one `where`, and the text field sends the conditions that no menu holds. */
export function ModelsForm({ slug, query, all, shown }: ModelsFormProps): Html {
  const { measure, size, sort, sortParam, order, where = [] } = query;
  const names = parametersOf(shown.length ? shown : all).map(({ name }) => name);
  const inUse = new Set(names);
  const menus = parametersOf(all)
    .filter(({ name, values }) => inUse.has(name) && values.size <= MOST.values)
    .filter(({ name, values }) => [...values].every((value) => `${name}=${value}`.length <= MOST.letters))
    .slice(0, MOST.menus)
    .map(({ name, values }) => {
      const texts = [...new Set([...values].sort(compareValues).map(String))];
      const held = where.find((condition) => texts.some((text) => condition === `${name}=${text}`));
      return {
        name,
        held,
        choices: texts.map((text): Choice => [asList([`${name}=${text}`]), text || '(empty)']),
      };
    });
  const typed = where.filter((condition) => !menus.some(({ held }) => held === condition));
  const same = (text: string): Choice => [text, text];
  const axes = names.slice(0, MOST.names).map(same);
  return (
    <form class="model-filter" method="get" action={projectHref(slug, '/models')} aria-label="Choose models">
      {Object.entries({ measure, size, sort, sortParam, order }).map(
        ([name, value]) => value !== undefined && <input type="hidden" name={name} value={value} />,
      )}
      <div class="fields">
        <div class="field broad">
          <label for="field-search">Search names and values</label>
          <input id="field-search" type="search" name="search" value={query.search} maxlength={200} />
        </div>
        <Menu
          id="team"
          label="Team"
          blank="any"
          choices={[...new Set(all.map((row) => row.team))].sort().map(same)}
          chosen={query.team}
        />
      </div>
      {(names.length > 0 || where.length > 0) && (
        <details open={where.length > 0}>
          <summary>Filter by parameter</summary>
          <div class="fields">
            {menus.map(({ name, held, choices }, k) => (
              <Menu
                id={`where-${k}`}
                name="where"
                label={name}
                blank="any"
                choices={choices}
                chosen={held && asList([held])}
              />
            ))}
            <div class="field broad">
              <label for="field-where">Ranges and other conditions</label>
              <input
                id="field-where"
                type="text"
                name="where"
                value={asList(typed)}
                aria-describedby="hint-where"
                autocapitalize="off"
                spellcheck={false}
              />
              <small id="hint-where">
                NAME=VALUE or NAME=LOW..HIGH, with commas between. A name given twice may match either.
              </small>
            </div>
          </div>
        </details>
      )}
      {names.length > 0 && (
        <div class="fields">
          <Menu id="x" label="Plot against" blank="automatic" choices={axes} chosen={query.x} />
          <Menu id="y" label="Heat map with" blank="automatic" choices={axes} chosen={query.y} />
          <Menu
            id="cell"
            label="A cell shows"
            blank="its best model"
            choices={[['median', 'its median']]}
            chosen={query.cell === 'median' ? 'median' : undefined}
          />
        </div>
      )}
      <p>
        <button type="submit">Show</button>{' '}
        <a href={projectHref(slug, '/models', { measure, size })}>Clear</a>
      </p>
    </form>
  );
}
