import { useMutation } from '@apollo/client/react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { ResetPasswordDocument } from '../../client/index.js';
import { useSession } from '../../react/index.js';
import { useUrlState } from '../data/url-state.js';
import { NewPasswordField } from '../forms/fields.js';
import { Form } from '../forms/form.js';
import type { Values } from '../forms/values.js';
import { useServerInfo } from '../shell/brand.js';
import { whyDead } from './dead-link.js';
import { Panel } from './panel.js';

/** Also where an invitation is accepted. */
export function ResetPassword(): ReactNode {
  const url = useUrlState();
  const [token, invited] = [url.get('token') ?? '', url.get('invited')];
  const { productName } = useServerInfo();
  const { reload } = useSession();
  const [reset, { data, error }] = useMutation(ResetPasswordDocument);
  const dead = whyDead(token, error);

  if (data) {
    const lead = (
      <>
        Sign in as <strong>{data.resetPassword.email}</strong> with your new password.
      </>
    );
    return (
      <Panel icon="check" title={invited ? 'Your account is ready' : 'Password changed'} lead={lead}>
        <Link className="button primary" href="/signin">
          Sign in
        </Link>
      </Panel>
    );
  }
  if (dead) {
    return (
      <Panel
        icon="alert"
        title={dead}
        lead="Each link works once, and for a limited time."
        foot={<Link href="/signin">Back to sign in</Link>}
      >
        <Link className="button primary" href="/forgot-password">
          Ask for a new link
        </Link>
      </Panel>
    );
  }

  const submit = (values: Values): Promise<void> =>
    reset({ variables: { input: { token, newPassword: values.text('newPassword') } } }).then(reload);
  return (
    <Panel
      title={invited ? `Welcome to ${productName}` : 'Choose a new password'}
      lead={
        invited
          ? 'Choose a password to accept your invitation.'
          : 'This signs you out on every device and ends your API keys.'
      }
    >
      <Form submit={invited ? 'Accept invitation' : 'Change password'} onSubmit={submit}>
        <NewPasswordField name="newPassword" label="New password" autoFocus />
      </Form>
    </Panel>
  );
}
