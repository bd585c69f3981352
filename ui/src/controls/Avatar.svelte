<script lang="ts">
  import CircleQuestionMark from '@lucide/svelte/icons/circle-question-mark';
  import ClipboardList from '@lucide/svelte/icons/clipboard-list';
  import IdCard from '@lucide/svelte/icons/id-card';
  import MailIcon from '@lucide/svelte/icons/mail';
  import Megaphone from '@lucide/svelte/icons/megaphone';
  import RadioTower from '@lucide/svelte/icons/radio-tower';
  import UsersIcon from '@lucide/svelte/icons/users';
  import type { Tone } from '../format/status';
  import { initials } from '../format/text';
  import type { Place } from '../state/party';

  const ICONS = {
    group: UsersIcon,
    role: IdCard,
    several: Megaphone,
    incident: ClipboardList,
    inbox: MailIcon,
    network: RadioTower,
    unknown: CircleQuestionMark,
  };

  interface Props {
    kind: Place['kind'] | 'network';
    name: string;
    own?: boolean;
    /** Marks one that is in trouble. */
    tone?: Tone;
  }

  let { kind, name, own = false, tone }: Props = $props();
</script>

<span class={[kind, { own }]} data-tone={tone} aria-hidden="true">
  {#if kind === 'user'}
    {initials(name)}
  {:else}
    {@const Icon = ICONS[kind]}
    <Icon />
  {/if}
</span>

<style>
  span {
    --size: var(--avatar-size, 1.875rem);
    --icon-size: calc(var(--size) * 0.54);
    display: grid;
    flex: none;
    place-items: center;
    width: var(--size);
    height: var(--size);
    border-radius: var(--radius-full);
    background: var(--track);
    color: var(--ink);
    font-size: calc(var(--size) * 0.37);
    font-weight: var(--weight-strong);
    line-height: 1;
  }

  span:not(.user, .unknown) {
    border-radius: var(--radius);
  }

  .own {
    background: var(--accent);
    color: var(--on-accent);
  }

  [data-tone='emergency'] {
    background: var(--emergency-loud);
    color: var(--on-emergency);
  }

  [data-tone='warn'] {
    background: var(--peril-loud);
    color: var(--on-peril);
  }
</style>
