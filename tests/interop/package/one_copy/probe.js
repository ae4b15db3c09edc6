// Opens the built page in a frame, and gives what it posts.

export function observe(url) {
  return new Promise((resolve) => {
    addEventListener("message", ({ data }) => resolve(data));
    setTimeout(resolve, 60_000, "The page said nothing");
    document.body.append(Object.assign(document.createElement("iframe"), { src: url }));
  });
}
