<!-- @component Makes a nearby unit send with no server. -->
<script lang="ts">
  import Camera from '@lucide/svelte/icons/camera';
  import SendHorizontal from '@lucide/svelte/icons/send-horizontal';
  import type { Action, GroupId } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import Steering from './Steering.svelte';

  interface Props {
    /** Null for this desk alone. */
    group: GroupId | null;
    /** The destination, by name. */
    where: string;
    carryOut: (order: Action) => Promise<void>;
  }

  let { group, where, carryOut }: Props = $props();
  const desk = getDesk();
  let text = $state(t('lab-can-anyone-hear-me'));
</script>

<Steering
  name={t('common-off-network')}
  text={desk.offNetwork ? t('lab-straight-to-those-nearby-monp') : t('lab-this-desk-hears-it-only')}
  {carryOut}
>
  {#snippet children(steer)}
    <form
      onsubmit={(event) => {
        event.preventDefault();
        steer(
          { action: 'send-direct', group, text },
          t('lab-sent-text-directly-to-where', { where }),
        );
      }}
    >
      <input class="input" dir="auto" aria-label={t('lab-off-network-text')} bind:value={text} />
      <Button type="submit" icon={SendHorizontal} disabled={!text.trim()}
        >{t('lab-direct-text')}</Button
      >
    </form>
    <Button
      icon={Camera}
      onclick={() =>
        steer(
          { action: 'send-direct', group, text: null },
          t('lab-sent-photo-directly-to-where', { where }),
        )}
    >
      {t('lab-direct-photo')}
    </Button>
  {/snippet}
</Steering>

<style>
  form {
    display: flex;
    gap: var(--space-2);
  }

  input {
    width: 11rem;
    font-size: var(--text-md);
  }
</style>
