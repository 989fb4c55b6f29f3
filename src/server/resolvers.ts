import 'reflect-metadata';
import { AccessQueries } from '../access/access-queries.js';
import { AssignmentResolver } from '../access/assignment-resolver.js';
import { Assignments } from '../access/assignments.js';
import { PermissionResolver } from '../access/permission-resolver.js';
import { RoleAdminResolver } from '../access/role-admin-resolver.js';
import { RoleAdmin } from '../access/role-admin.js';
import { RoleResolver } from '../access/role-resolver.js';
import { UserAccessResolver } from '../access/user-access-resolver.js';
import { LinkRequests } from '../accounts/link-requests.js';
import { OwnAccountResolver } from '../accounts/own-account-resolver.js';
import { OwnAccount } from '../accounts/own-account.js';
import { PasswordReset } from '../accounts/password-reset.js';
import { SignupResolver } from '../accounts/signup-resolver.js';
import { Signup } from '../accounts/signup.js';
import { TotpEnrollment } from '../accounts/totp-enrollment.js';
import { TotpResolver } from '../accounts/totp-resolver.js';
import { UserAdminResolver } from '../administration/user-admin-resolver.js';
import { UserAdmin } from '../administration/user-admin.js';
import { AuditResolver } from '../audit/audit-resolver.js';
import { FileResolver } from '../files/file-resolver.js';
import { ServerInfoResolver } from '../http/server-info-resolver.js';
import { MailResolver } from '../mail/mail-resolver.js';
import { ApiKeyResolver } from '../sessions/api-key-resolver.js';
import { ApiKeys } from '../sessions/api-keys.js';
import { SessionIssuer } from '../sessions/session-issuer.js';
import { SessionResolver } from '../sessions/session-resolver.js';
import { Sessions } from '../sessions/sessions.js';
import { SigninResolver } from '../sessions/signin-resolver.js';
import { UserResolver } from '../users/user-resolver.js';
import type { Parts } from './parts.js';

export function builtInResolvers(parts: Parts): object[] {
  const { store, policies, entitlements, directory, clock } = parts;
  const queries = new AccessQueries(store, policies, parts.principals, entitlements, clock);
  const sessions = new Sessions(parts);
  return [
    new UserResolver(directory),
    new SignupResolver(
      new Signup(parts),
      new LinkRequests(store, parts.links, parts.limits),
      new PasswordReset(parts),
    ),
    new SigninResolver(new SessionIssuer(parts), sessions, parts.authenticator),
    new OwnAccountResolver(new OwnAccount(parts)),
    new TotpResolver(new TotpEnrollment(parts), parts.secondFactors),
    new SessionResolver(sessions),
    new ApiKeyResolver(new ApiKeys(parts)),
    new UserAdminResolver(new UserAdmin(parts), directory, policies, clock),
    new UserAccessResolver(queries, new Assignments(store, parts.authorities), policies, entitlements, clock),
    new RoleResolver(queries, policies, entitlements, directory, clock),
    new PermissionResolver(queries, policies),
    new RoleAdminResolver(new RoleAdmin(store, parts.editor)),
    new AssignmentResolver(),
    new AuditResolver(parts.auditTrail),
    new MailResolver(parts.outbox),
    new FileResolver(parts.files),
    new ServerInfoResolver(parts.settings, parts.site),
  ];
}
