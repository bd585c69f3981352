<!-- @component A question with a few answers, side by side. -->
<script lang="ts" generics="T">
  interface Props {
    question: string;
    options: { value: T; label: string; disabled?: boolean }[];
    value: T | undefined;
  }

  let { question, options, value: chosen = $bindable() }: Props = $props();
  const id = $props.id();
</script>

<div class="named" role="radiogroup" aria-labelledby={id}>
  <p {id}>{question}</p>
  <div class="flex-row">
    {#each options as { value, label, disabled } (value)}
      <label class="answer"
        ><input type="radio" name={id} {value} {disabled} bind:group={chosen} />{label}</label
      >
    {/each}
  </div>
</div>
