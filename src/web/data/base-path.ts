/** The path of the public URL, such as `/auth`; empty at the root of a host. The server writes it into the page. */
export const BASE_PATH = document.documentElement.dataset.basePath ?? '';
