import type { ReadSearch } from '../../service/search/project.ts';
import { type DeclareRoute, routesFor } from '../route.ts';

export const searchRoute: DeclareRoute<ReadSearch> = routesFor('search');
