<!-- @component Which files this desk takes, by size, type and sender. -->
<script lang="ts">
  import type { ReceivingPolicy, UserId } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Select from '../../controls/Select.svelte';
  import Setting from '../../controls/Setting.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import Chips from './Chips.svelte';
  import SizeSetting from './SizeSetting.svelte';

  const FILE_TYPE = /^(\.[^\s/*.][^\s/*]*|[\w.+-]+\/(\*|[\w.+-]+))$/u;

  interface Props {
    policy: ReceivingPolicy;
    onchange: (changes: Partial<ReceivingPolicy>) => void;
  }

  let { policy, onchange }: Props = $props();
  const desk = getDesk();

  let typed = $state('');
  let mistyped = $state(false);
  let sender = $state<UserId | null>(null);

  const senders = $derived([
    { value: null, label: t('settings-choose-unit') },
    ...desk.roster.entries.flatMap(({ place: party, name }) =>
      party.kind === 'user' && !policy.blocked_senders.includes(party.id)
        ? [{ value: party.id, label: name }]
        : [],
    ),
  ]);

  function blockType(event: SubmitEvent) {
    event.preventDefault();
    const type = typed.trim().toLowerCase();
    mistyped = !FILE_TYPE.test(type);
    if (mistyped) return;
    if (!policy.blocked_types.includes(type))
      onchange({ blocked_types: [...policy.blocked_types, type] });
    typed = '';
  }

  function blockSender() {
    if (sender !== null) onchange({ blocked_senders: [...policy.blocked_senders, sender] });
    sender = null;
  }
</script>

<SizeSetting
  name={t('settings-accept-without-asking')}
  text={t('settings-file-up-to-this-size')}
  placeholder={t('settings-always-ask')}
  octets={policy.auto_accept_size}
  onchange={(auto_accept_size) => onchange({ auto_accept_size })}
/>
<SizeSetting
  name={t('settings-largest-file')}
  text={t('settings-larger-or-blocked-file-is-rejected')}
  placeholder={t('settings-no-limit')}
  octets={policy.max_size}
  onchange={(max_size) => onchange({ max_size })}
/>
<form class="stack" onsubmit={blockType}>
  <Setting name={t('settings-blocked-types')} text={t('settings-by-name-ending')}>
    <input
      class="input"
      aria-label={t('settings-type-to-block')}
      placeholder={t('settings-exe-or-video')}
      spellcheck="false"
      bind:value={typed}
    />
    <Button type="submit" aria-label={t('settings-block-type')} disabled={typed.trim() === ''}
      >{t('settings-block')}</Button
    >
  </Setting>
  <Warning message={mistyped ? t('settings-type-ending-such-as-exe') : null} />
  <Chips
    label={t('settings-blocked-types')}
    values={policy.blocked_types}
    onchange={(blocked_types) => onchange({ blocked_types })}
  />
</form>
<div class="stack">
  <Setting name={t('settings-blocked-senders')} text={t('settings-only-their-files')}>
    <span class="stack"
      ><Select label={t('settings-sender-to-block')} options={senders} bind:value={sender} /></span
    >
    <Button aria-label={t('settings-block-sender')} disabled={sender === null} onclick={blockSender}
      >{t('settings-block')}</Button
    >
  </Setting>
  <Chips
    label={t('settings-blocked-senders')}
    values={policy.blocked_senders}
    nameOf={(id) => desk.directory.userName(id)}
    onchange={(blocked_senders) => onchange({ blocked_senders })}
  />
</div>

<style>
  input,
  span {
    width: 12rem;
    font-size: var(--text-md);
  }
</style>
