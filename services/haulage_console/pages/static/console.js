// Every page works without this script, apart from the sign-in link.

// The link holds its token in the fragment, which a browser sends to no server.
function signInFromLink() {
  const form = document.getElementById("sign-in");
  if (form && location.hash.length > 1 && location.hash !== "#main") {
    form.elements.token.value = decodeURIComponent(location.hash.slice(1));
    history.replaceState(null, "", location.pathname + location.search);
    form.submit();
  }
}
signInFromLink();
addEventListener("hashchange", signInFromLink);

// The server has the same limit, but could say so only after a long wait.
for (const input of document.querySelectorAll("[data-max-bytes]")) {
  input.addEventListener("change", () => {
    const most = Number(input.dataset.maxBytes);
    const tooLarge = input.files[0]?.size > most;
    input.setCustomValidity(tooLarge ? `Choose a file of at most ${most / 2 ** 20} MB.` : "");
  });
}

// A result that has an address of its own takes it, so that Back and Reload post nothing again.
const result = document.querySelector("[data-address]");
if (result) history.replaceState(null, "", result.dataset.address);
// Any other answer to a form takes the address of that form's page, for the same reason.
else if ("posted" in document.body.dataset && document.referrer.startsWith(`${location.origin}/`)) {
  history.replaceState(null, "", document.referrer);
}
