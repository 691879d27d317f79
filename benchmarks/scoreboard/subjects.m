% Octave's special functions, over the JSON lines of docs/formats.md.
calls.betai = @(v) betainc(v(3), v(1), v(2));
calls.gammq = @(v) gammainc(v(2), v(1), "upper");
calls.gammln = @(v) gammaln(v);
calls.erfcc = @(v) erfc(v);
while true
  % fgetl would wait for the character after the line's end.
  line = input("", "s");
  names = regexp(line, '"id": "([^"]*)", "statistic": "(\w*)"', "tokens"){1};
  % jsondecode does not read every number to the nearest double.
  numbers = str2double([regexp(line, '"[abx]": "?([-+.\w]+)', "tokens"){:}]);
  try
    printf('{"id": "%s", "value": %.17g}\n', names{1}, calls.(names{2})(numbers));
  catch
    printf('{"id": "%s", "error": "Error"}\n', names{1});
  end
  fflush(stdout);
end
