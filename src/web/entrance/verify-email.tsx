import { useMutation } from '@apollo/client/react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { VerifyEmailDocument } from '../../client/index.js';
import { useSession } from '../../react/index.js';
import { useUrlState } from '../data/url-state.js';
import { Form } from '../forms/form.js';
import { whyDead } from './dead-link.js';
import { Panel } from './panel.js';
import { ResendForm } from './resend-form.js';

/** Waits for a click, because mail scanners open links and would spend the token. */
export function VerifyEmail(): ReactNode {
  const token = useUrlState().get('token') ?? '';
  const { user, reload } = useSession();
  const [verify, { data, error }] = useMutation(VerifyEmailDocument);
  const dead = whyDead(token, error);

  if (data) {
    return (
      <Panel
        icon="check"
        title="Address confirmed"
        lead={
          <>
            You can now sign in as <strong>{data.verifyEmail.email}</strong>.
          </>
        }
      >
        <Link className="button primary" href="/signin">
          {user ? 'Go to your account' : 'Sign in'}
        </Link>
      </Panel>
    );
  }
  if (dead) {
    return (
      <Panel
        icon="alert"
        title={dead}
        lead="If your address is not confirmed yet, ask for a new link."
        foot={<Link href="/signin">Back to sign in</Link>}
      >
        <ResendForm />
      </Panel>
    );
  }
  return (
    <Panel icon="mail" title="Confirm your address" lead="One click, and it is done.">
      <Form submit="Confirm my address" onSubmit={() => verify({ variables: { token } }).then(reload)} />
    </Panel>
  );
}
