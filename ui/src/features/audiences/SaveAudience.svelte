<!-- @component Saves the chosen groups and units under a name, or removes the audience that they are. -->
<script lang="ts">
  import Bookmark from '@lucide/svelte/icons/bookmark';
  import { tell } from '../../bridge';
  import type { Audience, Command, Party } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { plainLine } from '../../format/text';
  import { partyKey } from '../../state/party';
  import { Action } from '../../state/queries/action.svelte';
  import { t } from '../../words/catalogue.svelte';

  interface Props {
    parties: Party[];
    audiences: Audience[];
    ondone: () => void;
  }

  let { parties, audiences, ondone }: Props = $props();
  const changing = new Action();
  let name = $state('');

  const keyOf = (some: Party[]) => some.map(partyKey).sort().join(' ');
  const saved = $derived(audiences.find((it) => keyOf(it.parties) === keyOf(parties))?.name);

  async function change(command: Command) {
    await changing.run(() => tell(command));
    if (changing.problem) return;
    name = '';
    ondone();
  }

  const save = () => change({ command: 'save-audience', name, parties });

  function saveOnEnter(event: KeyboardEvent) {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    void save();
  }
</script>

<div class="flex-row">
  {#if saved}
    <p class="caption truncate fill">{t('audiences-saved-as-name', { name: plainLine(saved) })}</p>
    <Button small onclick={() => change({ command: 'remove-audience', name: saved })}>
      {t('audiences-remove-saved')}
    </Button>
  {:else}
    <input
      class="input"
      autocomplete="off"
      aria-label={t('audiences-name-to-save')}
      placeholder={t('audiences-name-to-save')}
      bind:value={name}
      onkeydown={saveOnEnter}
    />
    <Button small icon={Bookmark} disabled={name.trim() === ''} onclick={save}>
      {t('audiences-save')}
    </Button>
  {/if}
</div>
<Warning problem={changing.problem} />

<style>
  input {
    --control: var(--control-sm);
    padding-block: 0;
    font-size: var(--text-md);
  }
</style>
