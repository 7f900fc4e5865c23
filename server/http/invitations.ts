import { json, Router } from 'express';
import { OPERATIONS } from '../../client-sdk/index.ts';
import { MudError } from '../../merge-engine/basics.ts';
import type { Services } from '../workflow/context.ts';
import type { Gate } from './gate.ts';
import { validated } from './input.ts';

function spent(): MudError {
  return new MudError(
    'unauthenticated/invitation-spent',
    'This invitation has been used or replaced, or is over a week old.',
    'Ask your administrator for a new one.',
  );
}

export function invitationRoutes({ state }: Services, gate: Gate): Router {
  const { acceptInvitation } = OPERATIONS;
  return Router().post(acceptInvitation.path, json({ limit: '10kb' }), async (request, response) => {
    response.locals.operation = 'acceptInvitation';
    const { code, label } = validated(acceptInvitation, request, request.body);
    const { user, id } = await gate.identify(request, response, code, ['invitation'], spent);
    const { token } = state.database.transaction(() => {
      if (!state.tokens.remove(id)) throw spent();
      const added = state.tokens.add({ user: user.name, label });
      const detail = `for token ${added.id}`;
      state.audit.add({ user: user.name, action: 'accept invitation', detail, address: request.ip ?? '' });
      return added;
    });
    response.json({ ...user, token });
  });
}
