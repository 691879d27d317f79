% Calls an Octave or MATLAB function for nr-port validate. octave.py puts its settings in the
% environment. This is a function file, so that the user's names and `clear all` cannot reach it.
function nr_port_harness()
  mlock();
  crash_dumps_octave_core(false);
  warning("off", "all");
  cd(getenv("NR_PORT_SCRATCH"));
  try
    pkg load statistics % It has much of MATLAB's toolbox, but need not be installed.
  end
  addpath(getenv("NR_PORT_SCRATCH"), getenv("NR_PORT_FOLDER"));
  cd(getenv("NR_PORT_FOLDER"));
  try
    subject = loaded(getenv("NR_PORT_FILE"), getenv("NR_PORT_FUNCTION"));
  catch problem
    reply(['"ready": false, "error": ' quoted(problem.message)]);
    return
  end
  reply(['"ready": true, "arity": ' encoded(arity_of(subject))]);
  names = regexp(getenv("NR_PORT_OUTPUTS"), '\S+', "match");
  counts = output_counts(subject, names);
  while true
    % fgetl would wait for the character after the end of a line.
    sizes = sscanf(characters(20), "%d");
    if numel(sizes) < 2
      return
    end
    id = characters(sizes(1));
    given = decoded(hex2num(reshape(characters(sizes(2)), 16, []).'));
    try
      outputs = called(subject, given, counts);
      answer = described(outputs, names);
    catch problem
      answer = ['"error": ' quoted(complaint(problem))];
    end
    reply(['"id": ' quoted(id) ', ' answer]);
  end
end

function subject = loaded(file, name)
  switch getenv("NR_PORT_WAY")
    case "in place"
      subject = evalin("base", ["@" name]);
      nargin(subject); % Parses the file, so that a syntax error shows now.
    case "copied"
      subject = from_a_copy(file);
    case "script"
      subject = from_a_script(file, name);
  end
end

function subject = from_a_copy(file)
  try
    subject = nr_port_with_end();
  catch
    try
      subject = nr_port_without_end();
    catch problem
      source(file); % Its own syntax error has the right file and line.
      rethrow(problem);
    end
  end
end

% MATLAB keeps a script's functions at its end, and Octave may fail before it reaches them.
% They need nothing from the rest of the script, unless that sets global variables.
function subject = from_a_script(file, name)
  run_it = 'source(getenv("NR_PORT_FILE"))';
  try
    evalin("base", run_it);
  catch problem
    try
      evalin("base", "nr_port_functions");
    end
    if ~is_defined(name)
      rethrow(problem);
    elseif ~isempty(regexp(text_of(file), '^\s*global\s', "once", "lineanchors"))
      evalin("base", run_it);
    end
  end
  if evalin("base", ['exist("' name '", "var") && is_function_handle(' name ')'])
    subject = evalin("base", name);
  elseif is_defined(name) && isfile([name ".m"])
    subject = evalin("base", ["@(varargin) " name "(varargin{:})"]); % @name would be the script.
  elseif is_defined(name)
    subject = evalin("base", ["@" name]);
  else
    error("it has no function %s", name);
  end
end

function answer = is_defined(nr_port_name)
  answer = exist(nr_port_name) == 103; % Octave's code for a function that a script defined.
end

function arity = arity_of(subject)
  arity = [0, Inf];
  try
    if nargin(subject) >= 0
      arity(:) = nargin(subject);
    end
  end
end

% The numbers of outputs to try in turn. Only a call shows how many it really sets.
function counts = output_counts(subject, names)
  most = str2double(getenv("NR_PORT_COUNT"));
  fewest = 1;
  if ~isempty(names)
    wanted = find(~strcmp(names, "-"));
    [most, fewest] = deal(wanted(end), wanted(1));
  else
    try
      if nargout(subject) >= 0
        most = max(min(nargout(subject), most), 1);
      end
    end
  end
  counts = most:-1:fewest;
end

function outputs = called(subject, given, counts)
  for count = counts
    outputs = cell(1, count);
    try
      [outputs{:}] = subject(given{:});
      return
    catch problem
      unset = ["^'(" getenv("NR_PORT_DECLARED") ")' undefined"];
      pattern = ["too many outputs|undefined in return list|Invalid call|" unset];
      if count == counts(end) || isempty(regexp(problem.message, pattern, "once"))
        rethrow(problem);
      end
    end
  end
end

% Octave has the same words for a missing function and for a variable that was never set.
function text = complaint(problem)
  text = ["Error in Octave: " problem.message];
  name = regexp(problem.message, "^(?:'(\\w+)' undefined|.*the '(\\w+)' function)", "tokens", "once");
  if isempty(name)
    return
  end
  name = [name{:}];
  files = [{getenv("NR_PORT_FILE")}, {problem.stack(1).file}];
  code = regexprep([text_of(files{1}) "\n" text_of(files{2})], '[%#][^\n]*', "");
  is_variable = ['\<' name '\>[\w ,~]*\]?\s*=[^=]|function[^\n(]*\([^\n)]*\<' name '\>'];
  if isempty(regexp(code, is_variable, "once")) && ~isempty(strfind(code, name))
    text = ["Octave has no function " name];
  end
end

function text = text_of(file)
  text = "";
  try
    text = fileread(file);
    text(text > 127) = "?";
  end
end

function text = characters(count)
  text = fread(stdin, [1, count], "char=>char");
end

% Each argument is its numbers of rows and columns, and then its elements.
function given = decoded(numbers)
  given = {};
  next = 1;
  while next < numel(numbers)
    shape = numbers(next:next + 1).';
    next += 2;
    if shape(1) == -1
      given{end + 1} = @model;
    elseif shape(1) == -2
      given{end + 1} = @(x) min(max(x, 0), 1);
    else
      given{end + 1} = reshape(numbers(next:next + prod(shape) - 1), shape);
      next += prod(shape);
    end
  end
end

% The four shares, as four outputs or as one vector.
function varargout = model(x, y)
  sides = min(max([1 - x, 1 - y, x + 1, y + 1], 0), 2);
  varargout = {sides .* sides([2, 3, 4, 1]) / 4};
  if nargout > 1
    varargout = num2cell(varargout{1});
  end
end

function text = described(outputs, names)
  first = outputs{1};
  if isstruct(first) && isscalar(first)
    names = fieldnames(first).';
    outputs = struct2cell(first).';
    fields = regexp(getenv("NR_PORT_FIELDS"), '\S+', "match");
    for k = 1:numel(names)
      match = find(strcmpi(regexprep(names{k}, '^pval$', "pvalue", "ignorecase"), fields), 1);
      if isempty(match)
        outputs{k} = [];
      else
        names{k} = fields{match};
      end
    end
  elseif numel(outputs) == 1 && iscell(first)
    outputs = first;
  elseif numel(outputs) == 1 && isnumeric(first) && numel(first) > 1
    outputs = num2cell(first);
  end
  texts = cellfun(@encoded, outputs(:).', "UniformOutput", false);
  if isempty(names)
    text = ['"unnamed": [' listed(texts) ']'];
  else
    for k = 1:numel(texts)
      texts{k} = [quoted(names{k}) ": " texts{k}];
    end
    text = ['"named": {' listed(texts) '}'];
  end
end

function text = encoded(value)
  if ~(isnumeric(value) || islogical(value))
    text = quoted(class(value));
  elseif isempty(value)
    text = "null";
  elseif any(imag(value(:)))
    text = '"complex"';
  else
    text = sprintf("%.17e,", full(double(real(value))))(1:end - 1);
    if numel(value) > 1
      text = ["[" text "]"];
    end
  end
end

function text = listed(texts)
  text = sprintf("%s,", texts{:})(1:end - 1);
end

function text = quoted(text)
  text(text < 32 | text > 126) = " ";
  text = ['"' regexprep(text, {'\s+', '(["\\])'}, {" ", '\\$1'}) '"'];
end

function reply(fields)
  fputs(stdout, ["\n" char(30) "nr-port" char(30) "{" fields "}\n"]);
  fflush(stdout);
end
