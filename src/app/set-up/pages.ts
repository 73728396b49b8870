const ORGANISATION = /^[a-z\d][\w-]*$/i;

/** Asks who is to own the App, unless `organisation` says, and sends the manifest to that owner's settings. */
export function registrationPage(site: string, manifest: object, organisation: string): string {
  const register = (owner: string): string =>
    `<form method="post" action='${escape(`${site}${owner}/settings/apps/new`)}'>
<button name="manifest" value='${escape(JSON.stringify(manifest))}'>Register GitHub App</button>
</form>`;
  if (ORGANISATION.test(organisation)) {
    return page(`<p>The App will belong to the organisation <b>${organisation}</b>, of which you have to be an owner.
<a href="/probot?organisation=">Change that.</a></p>
${register(`/organizations/${organisation}`)}`);
  }
  return page(`<p>Is the App for an organisation? A private App can be installed only on the account that owns it.</p>
<h2>Yes, for an organisation's repositories</h2>
${organisation && `<p><b>${escape(organisation)}</b> is not an organisation's name. Write it as in its address on GitHub.</p>`}
<form action="/probot">
<label>Its name: <input name="organisation" required></label> <button>Continue</button>
</form>
<h2>No, for those of my own account</h2>
${register("")}
<p>To use an App that is registered already, set <code>APP_ID</code>, <code>PRIVATE_KEY_PATH</code> and
<code>WEBHOOK_SECRET</code> in <code>.env</code>, and start again.</p>`);
}

export function messagePage(text: string): string {
  return page(`<p>${escape(text)}</p>`);
}

function page(body: string): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>Set up typemend</title>
<body style="font-family: system-ui; line-height: 1.5; max-width: 40em; margin: 3em auto">
<h1>Set up typemend</h1>
${body}
`;
}

/** For text, and for attributes in single quotes. */
function escape(text: string): string {
  return text.replace(/[&<>']/g, (sign) => `&#${sign.charCodeAt(0)};`);
}
