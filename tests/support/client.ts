import { randomUUID } from 'node:crypto';

export const PASSWORD = 'harbour-lantern-42';

/** A name that no other test uses. */
export const unique = (stem: string) => `${stem}-${randomUUID().slice(0, 8)}`;
export const newAddress = () => `${unique('user')}@example.com`;

export const SIGNIN = `mutation ($input: SigninInput!) {
  signin(input: $input) { accessToken refreshToken user { id email } }
}`;

/** Calls the API over HTTP, as one caller. */
export class Client {
  constructor(
    readonly url: string,
    readonly token: string | null = null,
    private readonly extraHeaders: Record<string, string> = {},
  ) {}

  /** The same caller, sending these headers too. */
  with(headers: Record<string, string>) {
    return new Client(this.url, this.token, { ...this.extraHeaders, ...headers });
  }

  as(token: string | null) {
    return new Client(this.url, token, this.extraHeaders);
  }

  fetch(path: string, init: RequestInit = {}) {
    const headers = {
      ...(this.token && { authorization: `Bearer ${this.token}` }),
      ...this.extraHeaders,
      ...init.headers,
    };
    return fetch(new URL(path, this.url), { ...init, headers });
  }

  async send(query: string, variables?: object) {
    const init = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query, variables }),
    };
    const response = await this.fetch(`${this.url}/graphql`, init);
    const { data, errors } = await response.json();
    return { data, errors, status: response.status, headers: response.headers };
  }

  /** The value of the first root field. Any error fails the test. */
  async ok(query: string, variables?: object) {
    const { data, errors } = await this.send(query, variables);
    if (errors) throw new Error(`${query}\nfailed with ${JSON.stringify(errors, null, 2)}`);
    return Object.values(data)[0] as ReturnType<typeof JSON.parse>;
  }

  /** The first error, with its extensions spread. Success fails the test. */
  async error(query: string, variables?: object) {
    const { data, errors } = await this.send(query, variables);
    if (!errors) throw new Error(`${query}\nsucceeded with ${JSON.stringify(data)}`);
    return { message: errors[0].message, path: errors[0].path, ...errors[0].extensions };
  }

  /** The code of the first error, or "OK". */
  async outcome(query: string, variables?: object): Promise<string> {
    return (await this.send(query, variables)).errors?.[0].extensions.code ?? 'OK';
  }

  /** A client with a new session of that user. */
  async signin(identifier: string, password = PASSWORD, otp?: string) {
    const { accessToken, refreshToken, user } = await this.ok(SIGNIN, {
      input: { identifier, password, otp },
    });
    return Object.assign(this.as(accessToken), {
      id: user.id as string,
      email: user.email as string,
      refreshToken: refreshToken as string,
    });
  }

  /** For an administrator: makes a verified user, with any fields of CreateUserInput, and signs them in. */
  async newUser(input: Record<string, unknown> = {}) {
    const values = { email: newAddress(), password: PASSWORD, isVerified: true, ...input };
    await this.ok('mutation ($input: CreateUserInput!) { createUser(input: $input) { id } }', {
      input: values,
    });
    return this.as(null).signin(values.email, values.password);
  }

  /** For an administrator: makes a role with these grants and any other fields of CreateRoleInput. Returns its code. */
  async newRole(permissions: string[], input: Record<string, unknown> = {}): Promise<string> {
    const values = { code: unique('role'), name: 'A role', permissions, ...input };
    return (
      await this.ok('mutation ($input: CreateRoleInput!) { createRole(input: $input) { code } }', {
        input: values,
      })
    ).code;
  }

  /** For an administrator. Returns the code. */
  async newPermission(code = `${unique('thing')}.read`): Promise<string> {
    await this.ok(
      'mutation ($code: String!) { createPermission(input: { code: $code, name: "A permission" }) { id } }',
      { code },
    );
    return code;
  }

  can(permission: string): Promise<boolean> {
    return this.ok('query ($permission: String!) { can(permission: $permission) }', { permission });
  }
}

export type SignedIn = Awaited<ReturnType<Client['signin']>>;

/** How often each value occurs. */
export function tally(values: string[]) {
  return values.reduce<Record<string, number>>(
    (counts, value) => ({ ...counts, [value]: (counts[value] ?? 0) + 1 }),
    {},
  );
}
