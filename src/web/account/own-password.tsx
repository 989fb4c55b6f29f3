import type { ReactNode } from 'react';
import { AccountHint, PasswordField } from '../forms/fields.js';
import { useViewer } from '../shell/signed-in.js';

/** Asks for the user's password again, before a change that a stolen session must not make. */
export function OwnPassword({ name = 'password' }: { name?: string }): ReactNode {
  return (
    <>
      <AccountHint email={useViewer().email} />
      <PasswordField name={name} label="Current password" />
    </>
  );
}
