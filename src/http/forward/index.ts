import type { Route } from '../route.ts';
import { detailRoutes } from './details.ts';
import { writeRoutes } from './writes.ts';

export const forwardRoutes: Route[] = [...writeRoutes, ...detailRoutes];
