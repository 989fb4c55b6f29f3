import type { ReactNode } from 'react';
import { Field } from '../forms/fields.js';
import type { Values } from '../forms/values.js';

interface Described {
  name: string;
  description: string | null;
}

/** The name and description of a role or a permission. */
export function DescriptionFields({ of }: { of?: Described }): ReactNode {
  return (
    <>
      <Field name="name" label="Name" defaultValue={of?.name} required />
      <Field name="description" label="Description (optional)" defaultValue={of?.description ?? ''} />
    </>
  );
}

export function readDescription(values: Values): Described {
  return { name: values.text('name'), description: values.optional('description') };
}
