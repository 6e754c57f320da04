import type { ReadForward } from '../../service/forward/project.ts';
import { type DeclareRoute, routesFor } from '../route.ts';

export const forwardRoute: DeclareRoute<ReadForward> = routesFor('forward');
