// Keeps this browser's token in a cookie, by which the server finds its recent work.
export default ({ data }) => {
  document.cookie = `${data.name}=${data.token}; max-age=34560000; path=/; samesite=strict`;
};
