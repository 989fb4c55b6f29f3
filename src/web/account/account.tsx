import type { ReactNode } from 'react';
import { Route, Switch } from 'wouter';
import { useMayOpenConsole } from '../shell/console-access.js';
import { NotFound, Shell, type Destination } from '../shell/shell.js';
import { ApiKeys } from './api-keys.js';
import { Devices } from './devices.js';
import { Files } from './files.js';
import { Profile } from './profile.js';
import { Security } from './security.js';

const PAGES: (Destination & { component: () => ReactNode })[] = [
  { href: '/account', label: 'Profile', icon: 'user', component: Profile },
  { href: '/account/security', label: 'Security', icon: 'lock', component: Security },
  { href: '/account/devices', label: 'Devices', icon: 'device', component: Devices },
  { href: '/account/api-keys', label: 'API keys', icon: 'key', component: ApiKeys },
  { href: '/account/files', label: 'Files', icon: 'file', component: Files },
];
const CONSOLE: Destination = { href: '/admin', label: 'Admin console', icon: 'shield' };

export default function Account(): ReactNode {
  return (
    <Shell area="Your account" destinations={PAGES} across={useMayOpenConsole() ? CONSOLE : undefined}>
      <Switch>
        {PAGES.map(({ href, component }) => (
          <Route key={href} path={href} component={component} />
        ))}
        <Route>
          <NotFound />
        </Route>
      </Switch>
    </Shell>
  );
}
