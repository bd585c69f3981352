<!-- @component Moves another user into or out of one of their groups, or asks them to. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { tell } from '../../bridge';
  import type { GroupId, UserId } from '../../bridge/protocol';
  import Checkbox from '../../controls/Checkbox.svelte';
  import FormDialog from '../../controls/FormDialog.svelte';
  import Select from '../../controls/Select.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';

  interface Props {
    user: UserId;
    /** Where `isIn` is null, both ways are offered. */
    groups: { id: GroupId; isIn: boolean | null }[];
    /** Given a sentence, as a request changes nothing that would show. */
    onasked: (sentence: string) => void;
    onclose: () => void;
  }

  let { user, groups, onasked, onclose }: Props = $props();
  const { directory } = getDesk();

  // Listed once, so that a change on the network cannot turn the chosen move into its opposite.
  const moves = untrack(() =>
    groups.flatMap(({ id, isIn }) =>
      (isIn === null ? [true, false] : [!isIn]).map((wanted) => ({ group: id, wanted })),
    ),
  );
  const options = moves.map(({ group, wanted }, value) => ({
    value,
    label: t('units-into-or-out-of', { wanted, group: directory.groupName(group) }),
  }));

  let chosen = $state(0);
  let ask = $state(false);
  const move = $derived(moves[chosen]);

  async function onsubmit() {
    if (!move) return;
    const order = { command: 'move-user', user, ...move, ask } as const;
    await tell(order);
    if (order.ask)
      onasked(t('units-asked', { wanted: order.wanted, group: directory.groupName(order.group) }));
  }
</script>

<FormDialog
  title={t('units-move-name', { name: directory.userName(user) })}
  verb={ask ? t('units-ask') : t('units-move')}
  {onsubmit}
  {onclose}
>
  <Select label={t('common-group')} {options} bind:value={chosen} />
  <Checkbox label={t('units-only-ask')} bind:checked={ask} />
  <p class="caption">{t('units-move-meaning', { wanted: move?.wanted ?? true })}</p>
</FormDialog>
