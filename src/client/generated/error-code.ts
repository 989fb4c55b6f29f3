/** The `extensions.code` of an error. */
export const ErrorCode = {
  /** Only after the password proved right. */
  ACCOUNT_DISABLED: 'ACCOUNT_DISABLED',
  ALREADY_EXISTS: 'ALREADY_EXISTS',
  /** `extensions.fields` maps each bad field to a message that a form can show. */
  BAD_USER_INPUT: 'BAD_USER_INPUT',
  /** Only after the password proved right. */
  EMAIL_NOT_VERIFIED: 'EMAIL_NOT_VERIFIED',
  EMAIL_TAKEN: 'EMAIL_TAKEN',
  /** `extensions.permission` names what was missing. */
  FORBIDDEN: 'FORBIDDEN',
  INTERNAL_SERVER_ERROR: 'INTERNAL_SERVER_ERROR',
  INVALID_CREDENTIALS: 'INVALID_CREDENTIALS',
  INVALID_OTP: 'INVALID_OTP',
  INVALID_TOKEN: 'INVALID_TOKEN',
  IN_USE: 'IN_USE',
  LAST_SUPER_ADMIN: 'LAST_SUPER_ADMIN',
  LIMIT_EXCEEDED: 'LIMIT_EXCEEDED',
  MFA_REQUIRED: 'MFA_REQUIRED',
  NOT_FOUND: 'NOT_FOUND',
  /** `extensions.permissions` lists what the caller would have to hold. */
  PRIVILEGE_ESCALATION: 'PRIVILEGE_ESCALATION',
  /** A system role, or a permission that code declares. */
  PROTECTED: 'PROTECTED',
  /** `extensions.retryAfter` is in seconds. */
  RATE_LIMITED: 'RATE_LIMITED',
  ROLE_ALREADY_ASSIGNED: 'ROLE_ALREADY_ASSIGNED',
  ROLE_FULL: 'ROLE_FULL',
  SESSION_NOT_FOUND: 'SESSION_NOT_FOUND',
  TOKEN_EXPIRED: 'TOKEN_EXPIRED',
  TOKEN_USED: 'TOKEN_USED',
  UNAUTHORIZED: 'UNAUTHORIZED',
  UNAVAILABLE: 'UNAVAILABLE',
  USERNAME_TAKEN: 'USERNAME_TAKEN',
} as const;

export type ErrorCode = (typeof ErrorCode)[keyof typeof ErrorCode];
