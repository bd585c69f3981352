<!-- @component Which files this desk takes, by size, type and sender. -->
<script lang="ts">
  import type { ReceivingPolicy, UserId } from '../bridge/protocol';
  import Button from '../controls/Button.svelte';
  import Select from '../controls/Select.svelte';
  import Warning from '../controls/Warning.svelte';
  import { getDesk } from '../state/desk.svelte';
  import Chips from './Chips.svelte';
  import Setting from './Setting.svelte';
  import SizeSetting from './SizeSetting.svelte';

  const FILE_TYPE = /^(\.[^\s/*.][^\s/*]*|[\w.+-]+\/(\*|[\w.+-]+))$/u;
  const TYPE_ADVICE =
    'Type an ending such as .exe, a media type such as application/zip, or a family such as video/*.';

  interface Props {
    policy: ReceivingPolicy;
    onchange: (policy: ReceivingPolicy) => void;
  }

  let { policy, onchange }: Props = $props();
  const desk = getDesk();

  let typed = $state('');
  let mistyped = $state(false);
  let sender = $state<UserId | null>(null);

  const senders = $derived([
    { value: null, label: 'Choose a unit' },
    ...desk.roster.entries.flatMap(({ party, name }) =>
      party.kind === 'user' && !policy.blocked_senders.includes(party.id)
        ? [{ value: party.id, label: name }]
        : [],
    ),
  ]);

  const change = (changes: Partial<ReceivingPolicy>) => onchange({ ...policy, ...changes });

  function blockType(event: SubmitEvent) {
    event.preventDefault();
    const type = typed.trim().toLowerCase();
    mistyped = !FILE_TYPE.test(type);
    if (mistyped) return;
    if (!policy.blocked_types.includes(type))
      change({ blocked_types: [...policy.blocked_types, type] });
    typed = '';
  }

  function blockSender() {
    if (sender !== null) change({ blocked_senders: [...policy.blocked_senders, sender] });
    sender = null;
  }
</script>

<SizeSetting
  name="Accept without asking"
  text="A file up to this size downloads by itself, unless it is blocked below."
  placeholder="Always ask"
  octets={policy.auto_accept_size}
  onchange={(auto_accept_size) => change({ auto_accept_size })}
/>
<SizeSetting
  name="Largest file"
  text="A larger or blocked file is rejected, even if mandatory. An emergency one still asks."
  placeholder="No limit"
  octets={policy.max_size}
  onchange={(max_size) => change({ max_size })}
/>
<form onsubmit={blockType}>
  <Setting name="Blocked types" text="By the name’s ending, or by media type.">
    <input
      class="input"
      aria-label="Type to block"
      placeholder=".exe or video/*"
      spellcheck="false"
      bind:value={typed}
    />
    <Button type="submit" aria-label="Block the type" disabled={typed.trim() === ''}>Block</Button>
  </Setting>
  <Warning message={mistyped ? TYPE_ADVICE : null} />
  <Chips
    label="Blocked types"
    values={policy.blocked_types}
    onchange={(blocked_types) => change({ blocked_types })}
  />
</form>
<div>
  <Setting name="Blocked senders" text="Only their files. Their texts and alerts still arrive.">
    <span><Select label="Sender to block" options={senders} bind:value={sender} /></span>
    <Button aria-label="Block the sender" disabled={sender === null} onclick={blockSender}
      >Block</Button
    >
  </Setting>
  <Chips
    label="Blocked senders"
    values={policy.blocked_senders}
    nameOf={(id) => desk.directory.userName(id)}
    onchange={(blocked_senders) => change({ blocked_senders })}
  />
</div>

<style>
  form,
  div,
  span {
    display: grid;
    gap: var(--space-2);
  }

  input,
  span {
    width: 12rem;
    font-size: var(--text-md);
  }
</style>
