export { type ProofPlan, planConsistency, planInclusion } from './plan-proof.ts';
export { type TreeHead, verifyConsistency, verifyInclusion } from './verify-proof.ts';
