// Starts the four jobs, and follows the address.
import {fill} from "./address.js";
import {part} from "./dom.js";
import {findJob} from "./find.js";
import {generateJob} from "./generate.js";
import {RotationsJob} from "./rotations.js";
import {verifyJob} from "./verify.js";

const jobs = [findJob(), generateJob(), verifyJob(() => reveal("verify")), new RotationsJob()];

/** @param {string} id */
function reveal(id) {
  for (const {section} of jobs) {
    section.hidden = section.id !== id;
    const link = part(document, `nav a[href^="#${section.id}"]`, HTMLElement);
    if (section.hidden)
      link.removeAttribute("aria-current");
    else
      link.setAttribute("aria-current", "page");
  }
}

/** A request in the address is run, unless the job has it already. */
function follow() {
  const [id, query] = location.hash.slice(1).split(/\?(.*)/);
  const job = jobs.find(each => each.section.id === id) || jobs[0];
  reveal(job.section.id);
  const isNew = query !== undefined && location.hash !== job.address;
  if (isNew) fill(job.section, query);
  if (isNew || (["find", "rotations"].includes(job.section.id) && job.runs === 0))
    job.run();
  else
    job.describe();
}

addEventListener("hashchange", follow);
follow();
