import 'reflect-metadata';

export { createServer } from './server/server.js';
export type { Doorward, ServerOptions } from './server/options.js';
export type { SettingsInput } from './config/settings.js';
export type { Clock } from './clock.js';

export { Guard, hasPermission, Public, Requires, SelfOr, SessionOnly, SignedIn } from './graphql/rules.js';
export { and, not, or, rule } from './graphql/shield-library.js';
export { resourcePermissions, type PermissionDefinition, type RoleDefinition } from './access/definitions.js';

export type { Context } from './graphql/context.js';
export type { Actor, Caller, UserProfile } from './identity/caller.js';
export { DoorwardError, type ErrorCode } from './errors.js';

export { User } from './users/user-type.js';
export { JsonScalar } from './graphql/scalars.js';
export { connectionOf, PageArgs, PageInfo } from './graphql/connections.js';
export { paginate, type Page, type PageRequest, type PageSource } from './storage/paging.js';
