<!-- @component The user's name, and behind it their aliases, the off-network mode and the way to log off. -->
<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import LogOut from '@lucide/svelte/icons/log-out';
  import Button from '../controls/Button.svelte';
  import Popover from '../controls/Popover.svelte';
  import ModeRow from '../features/off-network/ModeRow.svelte';
  import { getDesk } from '../state/desk.svelte';
  import { session } from '../state/session.svelte';
  import { t } from '../words/catalogue.svelte';
  import Sentence from '../words/Sentence.svelte';
  import AliasRow from './AliasRow.svelte';

  const desk = getDesk();
  const role = $derived(desk.view.aliases.find(({ id, active }) => active && id === desk.alias));
</script>

<Popover label={t('shell-account')} placement="below-start">
  {#snippet trigger(attributes)}
    <Button variant="quiet" title={session.forTesters(desk.view.user)} {...attributes}>
      <span class="names">
        <strong class="truncate"><bdi>{desk.view.name}</bdi></strong>
        {#if role}<span class="aliases truncate"
            ><Sentence key="shell-as-aliases"
              >{#snippet aliases()}<bdi>{role.name}</bdi>{/snippet}</Sentence
            ></span
          >{/if}
      </span>
      <ChevronDown />
    </Button>
  {/snippet}
  {#snippet children(close)}
    <div>
      <h2>{t('shell-aliases')}</h2>
      <p class="caption">
        {#if desk.offNetwork}
          {t('shell-only-network-can-vouch-for-role')}
        {:else if desk.view.aliases.length > 0}
          {t('shell-roles-that-you-can-take')}
        {:else}
          {t('shell-your-profile-lists-no-roles')}
        {/if}
      </p>
    </div>
    {#if !desk.offNetwork}
      {#each desk.view.aliases as alias (alias.id)}<AliasRow {alias} />{/each}
    {/if}
    <ModeRow ondone={close} />
    {#if !desk.onBuiltInLab}
      <div class="split-row gap-2 rule-above">
        <span class="caption truncate"><bdi>{session.forTesters(desk.view.user)}</bdi></span>
        <Button
          small
          icon={LogOut}
          onclick={() => {
            close();
            desk.navigation.dialog = 'log-off';
          }}>{t('common-log-off')}</Button
        >
      </div>
    {/if}
  {/snippet}
</Popover>

<style>
  .names {
    display: grid;
    line-height: 1.15;
  }

  .aliases {
    font-size: var(--text-xs);
  }

  strong {
    color: var(--ink);
    font-size: var(--text-body);
  }

  div {
    padding: var(--space-3) var(--space-4);
  }
</style>
