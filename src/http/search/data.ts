import { CSV_TYPE, readDataFile } from '../../service/search/use-cases/write-data-file.ts';
import { type Route, route } from '../route.ts';

export const dataRoutes: Route[] = [
  route(
    {
      method: 'get',
      path: '/v1/projects/{slug}/data',
      operationId: 'getData',
      summary:
        "The project's periods, benchmark, target and risk-free rate; held values only after the closing",
      access: 'reader',
      reply: CSV_TYPE,
    },
    ({ project }) => readDataFile(project),
  ),
];
