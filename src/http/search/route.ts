import type { ReadSearch } from '../../service/search/project.ts';
import { type DeclareRoute, routeOfKind } from '../route.ts';

export const searchRoute: DeclareRoute<ReadSearch> = routeOfKind('search');
