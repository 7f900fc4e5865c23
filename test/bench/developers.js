/**
 * The developers of `parts/crowd.js`. They share this one process, since a process for each would leave a small machine
 * no time for the server, and it is not the one that times the page.
 */
import assert from 'node:assert/strict';
import { constants, setPriority } from 'node:os';
import { Checkout, MudClient } from '../../dist/client-sdk.js';

// Real ones have machines of their own, and take no core from the server.
setPriority(constants.priority.PRIORITY_LOW);

await Promise.all(
  JSON.parse(process.env.DEVELOPERS).map(async ({ folder, token, column }) => {
    const checkout = Checkout.open(folder, new MudClient({ url: process.env.MUD_URL, token }));
    const { version: before } = checkout.info;
    assert.ok((await checkout.refresh()).checkoutVersion > before, `${folder} was not refreshed`);
    assert.ok((await checkout.publish({ message: `Add ${column}` })).version, `${folder} was not published`);
  }),
);
