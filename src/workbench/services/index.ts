// Long calculations, which the page runs in workers of their own so that the simulation and commands never wait.
import type { Task } from '../../base/task';

/** Each makes an object whose methods take plain data and a task, and return plain data. It may keep state. */
const SERVICES = {
  validation: async () => (await import('./validation')).validationService(),
  maps: async () => (await import('./maps')).mapService(),
  docking: async () => (await import('./docking')).dockingService(),
  fitting: async () => (await import('./fitting')).fittingService(),
  refinement: async () => (await import('./refinement')).refinementService(),
  crystal: async () => (await import('./crystal')).crystalService(),
  comparison: async () => (await import('./comparison')).comparisonService(),
};

export type ServiceName = keyof typeof SERVICES;
export type ServiceMethods<Name extends ServiceName> = Awaited<ReturnType<(typeof SERVICES)[Name]>>;

/** Whether its caller keeps a call small and times it, so that it should take no rests. */
export const isBrief = (name: ServiceName, method: string): boolean => name === 'validation' && method === 'part';

/** One running service, wherever it runs. */
export interface ServiceThread {
  call(method: string, input: unknown, task: Task): Promise<unknown>;
  /** Ends it at once, and fails any call under way. */
  stop(): void;
}

/** Runs a service on the caller's own thread. */
export function localService(name: ServiceName): ServiceThread {
  const methods = SERVICES[name]() as Promise<Record<string, (input: unknown, task: Task) => unknown>>;
  return { call: async (method, input, task) => (await methods)[method](input, task), stop: () => undefined };
}
