import type { TestProject } from 'vitest/node';
import { startRedis } from './redis.js';
import withPostgres from './with-postgres.js';

export default async function setup(project: TestProject) {
  const redis = await startRedis();
  project.provide('redisUrl', redis.url);
  const removePostgres = await withPostgres(project).catch(async (error) => {
    await redis.remove();
    throw error;
  });
  return () => Promise.all([redis.remove(), removePostgres()]);
}
