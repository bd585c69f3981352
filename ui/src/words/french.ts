export default Object.values(
  import.meta.glob<string>(['../../../assets/words/fr/*.ftl', '!**/desktop.ftl'], {
    query: '?raw',
    import: 'default',
    eager: true,
  }),
);
